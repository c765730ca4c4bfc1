using System.Text.RegularExpressions;
using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Formats.Native;
using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Tests.Formats.Native;

public sealed partial class NativeBinaryTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_newest_glibc_is_found_wherever_the_table_lies(bool moved)
    {
        var elf = new TestElf
        {
            Machine = TestElf.Aarch64,
            Versions = ["GLIBC_2.3.4", "GLIBC_2.28", "GLIBCXX_3.4.30", "GLIBC_2.9"],
            TablesMoved = moved,
        };

        Assert.Equal(
            new NativeBinary("Linux") { Processor = "aarch64", Glibc = new(2, 28) },
            Read(elf.ToBytes())
        );
    }

    [Fact]
    public void Packed_relocations_need_glibc_2_36() =>
        Assert.Equal(new(2, 36), Read(TestElf.Needing("ABI_DT_RELR"))!.Glibc);

    [Theory]
    [InlineData("libc.musl-x86_64.so.1", true)]
    [InlineData("libc.so", true)]
    [InlineData("libc.so.6", false)]
    public void Musl_is_known_by_the_name_of_its_library(string libc, bool isMusl) =>
        Assert.Equal(isMusl, Read(new TestElf { Libc = libc, Versions = [] }.ToBytes())!.NeedsMusl);

    [Fact]
    public void Other_systems_are_known_by_their_magic()
    {
        Assert.Equal("macOS", Read(TestElf.MachO)!.System);
        Assert.Equal("macOS", Read([0xCA, 0xFE, 0xBA, 0xBE, 0, 0, 0, 2])!.System);
        Assert.Equal("Windows", Read(TestElf.WindowsDll)!.System);
    }

    [Fact]
    public void Class_files_text_and_unlinked_objects_are_not_native_code()
    {
        var unlinked = new TestElf().ToBytes();
        unlinked[16] = 1;
        byte[][] files =
        [
            [],
            [0xCA, 0xFE, 0xBA, 0xBE, 0, 0, 0, 52],
            [.. "MZ is how this text begins."u8, .. new byte[99]],
            unlinked,
        ];

        Assert.All(files, file => Assert.Null(Read(file)));
    }

    [Fact]
    public void The_code_of_a_large_library_is_not_inflated()
    {
        var file = new WatchedFile(new TestElf { CodeSize = 8 << 20 }.ToBytes());

        Assert.Equal(new(2, 2, 5), NativeBinary.Read(file)!.Glibc);
        Assert.InRange(file.BytesRead, 1, 32 << 10);
    }

    [Fact]
    public void Damaged_files_end_in_a_result() =>
        Fuzz.Bytes(
            [
                new TestElf().ToBytes(),
                new TestElf { TablesMoved = true }.ToBytes(),
                TestElf.Musl(),
                TestElf.MachO,
                TestElf.WindowsDll,
            ],
            bytes => Read(bytes)
        );

    [Fact]
    public async Task Readelf_agrees_about_the_libraries_of_real_wheels()
    {
        using var folder = new TempFolder();
        var compared = 0;
        foreach (var path in Directory.GetFiles(RealInputs.Workload("wheelhouse"), "*linux*.whl"))
        {
            using var wheel = ZipReader.Open(path);
            foreach (
                var entry in wheel
                    .Entries.Where(entry => NativeCode.IsLibraryName(entry.Name))
                    .OrderBy(entry => entry.Size)
                    .Take(3)
            )
            {
                var listing = await Judges.RunAsync(
                    "readelf",
                    "--version-info",
                    "--wide",
                    folder.Write("library.so", wheel.Read(entry))
                );
                var expected = NeededGlibc()
                    .Matches(listing)
                    .Select(match => new Version(match.Groups[1].Value))
                    .Max();

                Assert.Equal(
                    (entry.Name, expected),
                    (
                        entry.Name,
                        NativeBinary.Read(new ArchivedFile(entry.Name, wheel, entry))!.Glibc
                    )
                );
                compared++;
            }
        }

        Assert.NotEqual(0, compared);
    }

    private static NativeBinary? Read(byte[] content) =>
        NativeBinary.Read(new GeneratedFile("lib.so", content, "lib.so"));

    [GeneratedRegex(@"Name: GLIBC_([\d.]+) +Flags: none")]
    private static partial Regex NeededGlibc();

    private sealed record WatchedFile(byte[] Content) : PackedFile("lib.so")
    {
        public int BytesRead { get; private set; }

        public override string Origin => Name;

        public override long Size => Content.Length;

        public override byte[] Read() => ReadStart(Content.Length);

        public override byte[] ReadStart(int count)
        {
            BytesRead += count;
            return Content[..count];
        }

        public override void WriteTo(ZipWriter writer) => throw new NotSupportedException();
    }
}
