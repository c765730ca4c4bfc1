using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Tests.Analysis;

public sealed class NativeCodeTests
{
    private static readonly Target Target = TestTargets.Spark();
    private static readonly byte[] Fitting = TestElf.Needing("2.17");

    [Theory]
    [InlineData("a/_x.cpython-311-x86_64-linux-gnu.so", null)]
    [InlineData("a/_x.abi3.so", null)]
    [InlineData("a.cpython-3\0.so", null)]
    [InlineData("a/libcpio.cpio.so", null)]
    [InlineData(
        "a/_x.cpython-312-x86_64-linux-gnu.so",
        "is built for Python 3.12, and the runtime has Python 3.11"
    )]
    [InlineData(
        "_x.cpython-36m-x86_64-linux-gnu.so",
        "is built for Python 3.6, and the runtime has Python 3.11"
    )]
    [InlineData(
        "_x.cpython-311t-x86_64-linux-gnu.so",
        "is built for free-threaded Python, and the runtime has the usual Python 3.11"
    )]
    [InlineData(
        "_x.pypy311-pp73-x86_64-linux-gnu.so",
        "is built for PyPy, and the runtime has the usual Python 3.11"
    )]
    [InlineData(
        "_x.cpython-311-aarch64-linux-gnu.so",
        "is built for aarch64, and the runtime is x86_64"
    )]
    [InlineData(
        "_x.cpython-311-x86_64-linux-musl.so",
        "is built for musl (Alpine Linux), and the runtime has glibc"
    )]
    [InlineData("_x.cpython-311-darwin.so", "is built for macOS, and the runtime is Linux")]
    [InlineData("_x.cp311-win_amd64.pyd", "is built for Windows, and the runtime is Linux")]
    public void A_module_is_judged_by_its_name(string name, string? reason) =>
        Assert.Equal(reason, NativeCode.WhyNot(File(name, Fitting), Target)?.Reason);

    [Fact]
    public void A_library_is_judged_by_its_content()
    {
        byte[][] contents =
        [
            Fitting,
            TestElf.Needing("2.18"),
            TestElf.Needing("2.17", TestElf.Aarch64),
            TestElf.Musl(),
            TestElf.MachO,
            [1, 2, 3],
        ];

        Assert.Equal(
            [
                null,
                MisfitKind.Glibc,
                MisfitKind.Processor,
                MisfitKind.Musl,
                MisfitKind.System,
                null,
            ],
            contents.Select(content => NativeCode.WhyNot(File("libx.so.1", content), Target)?.Kind)
        );
    }

    [Fact]
    public void A_package_may_carry_libraries_for_other_systems_beside_the_right_one()
    {
        PackedFile[] others =
        [
            File("p/x.dll", TestElf.WindowsDll),
            File("p/arm/libx.so", TestElf.Needing("2.17", TestElf.Aarch64)),
        ];

        Assert.Equal(["p/x.dll", "p/arm/libx.so"], Misfits(others));
        Assert.Empty(Misfits([.. others, File("p/amd64/libx.so", Fitting)]));
        Assert.Equal(
            ["p/amd64/libx.so"],
            Misfits([.. others, File("p/amd64/libx.so", TestElf.Needing("2.34"))])
        );
    }

    [Fact]
    public void A_module_is_excused_only_by_one_of_its_own_name()
    {
        var misfits = Misfits(
            File("p/a.cpython-311-x86_64-linux-gnu.so", Fitting),
            File("p/a.cpython-312-x86_64-linux-gnu.so", Fitting),
            File("p/b.cpython-312-x86_64-linux-gnu.so", Fitting)
        );

        Assert.Equal(["p/b.cpython-312-x86_64-linux-gnu.so"], misfits);
    }

    [Fact]
    public void Launchers_for_Windows_are_not_libraries() =>
        Assert.Empty(Misfits(File("setuptools/cli.exe", TestElf.WindowsDll)));

    [Fact]
    public void Any_name_ends_in_a_result() =>
        Fuzz.Text(["a/_x.cpython-311-x86_64-linux-gnu.so", "x.cp38-win32.pyd", "x.abi3.so"], name =>
            NativeCode.WhyNot(File(name, []), Target)
        );

    private static GeneratedFile File(string name, byte[] content) => new(name, content, name);

    private static IEnumerable<string> Misfits(params PackedFile[] files) =>
        NativeCode.Misfits(files, Target).Select(misfit => misfit.File.Name);
}
