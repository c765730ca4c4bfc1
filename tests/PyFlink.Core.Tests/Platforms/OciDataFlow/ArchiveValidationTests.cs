using System.Text;
using System.Text.Json.Nodes;
using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Platforms.OciDataFlow.Rules;
using PyFlink.Core.Tests.Tool;

namespace PyFlink.Core.Tests.Platforms.OciDataFlow;

public sealed class ArchiveValidationTests : IDisposable
{
    private const string Site = "python/lib/python3.11/site-packages/";

    private readonly TestTool _tool = new();

    public void Dispose() => _tool.Dispose();

    [Fact]
    public void Both_layouts_and_what_real_archives_also_hold_are_accepted() =>
        Check(
                Text("version.txt"),
                Text("python/bin/activate"),
                Text("python/lib64"),
                Text("python/lib/model.bin"),
                Text("python/lib32/a.py"),
                Text("./python/lib/user/a.py"),
                Text("python/lib/python3.11/flat/__init__.py"),
                Text(Site + "pyspark_stubs/__init__.py"),
                Text(Site + "pyspark-stubs/__init__.pyi"),
                Text(Site + "other/pyspark/__init__.py"),
                Text(Site + "other/python3.8/a.py"),
                Text(
                    Site + "a-1.dist-info/METADATA",
                    "Name: a\nRequires-Python: >=3.8\n\nRequires-Python: >=4"
                ),
                (Site + "setuptools/cli.exe", TestElf.WindowsDll),
                (Site + "a/_a.cpython-311-x86_64-linux-gnu.so", TestElf.Needing("2.17")),
                Jar("spark-sql-kafka-0-10_2.12-3.5.0.jar", 8),
                Jar("new-1.jar", 17),
                Jar("log4j_3.jar")
            )
            .IsSilent();

    [Theory]
    [InlineData("main.py", "is outside the folders")]
    [InlineData("python/main.py", "is outside the folders")]
    [InlineData("python/library/a.py", "is outside the folders")]
    [InlineData("archive/python/lib/a.py", "wrapped in the folder 'archive'")]
    [InlineData("python\\lib\\a.py", "backslashes")]
    public void Files_outside_the_allowed_folders_are_an_error(string name, string fault) =>
        Check(Text(name), Text(name + "c"))
            .Has(Problems.OutsideDataFlowFolders, $"'{name}' (and 1 more file)", fault);

    [Fact]
    public void A_name_that_escapes_is_an_error() =>
        Check(Text("python/lib/../../../a")).Has(Problems.UnsafeEntryName);

    [Theory]
    [InlineData("java/notes.txt")]
    [InlineData("__MACOSX/java/._a.jar")]
    public void Files_that_will_not_be_used_are_a_warning(string name) =>
        Check(Text(name)).Has(Problems.UnusedArchiveFile, name);

    [Fact]
    public void A_jar_in_a_subfolder_is_not_on_the_class_path() =>
        Check(Jar("ojdbc/ojdbc8.jar")).Has(Problems.UnusedArchiveFile, "class path");

    [Theory]
    [InlineData("python/lib/python3.8/site-packages/")]
    [InlineData("python/lib64/python3.8/")]
    public void Packages_for_another_Python_are_one_error(string folder)
    {
        var log = Check(
            Text(folder + "a/b.py"),
            (folder + "c.cpython-38-x86_64-linux-gnu.so", TestElf.Needing("2.17"))
        );

        Assert.Equal(
            [log.Has(Problems.PackagesForOtherPython, "Python 3.8", "run it on Spark 3.2.1")],
            log.Reported
        );
    }

    [Fact]
    public void A_package_that_needs_a_newer_Python_is_an_error() =>
        Check(Text(Site + "a-2.0.dist-info/METADATA", "Requires-Python: >=3.12\n"))
            .Has(Problems.PackagesForOtherPython, "a-2.0 requires Python >=3.12");

    [Theory]
    [InlineData(Site + "pyspark/__init__.py")]
    [InlineData(Site + "py4j-0.10.9.dist-info/RECORD")]
    [InlineData("python/lib/python3.11/py4j/__init__.py")]
    [InlineData("python/lib/user/pyspark.zip")]
    public void Pyspark_and_py4j_are_an_error(string name) =>
        Check(Text(name)).Has(Problems.ForbiddenPackage, "Data Flow provides it");

    [Fact]
    public void Native_code_must_fit_the_runtime()
    {
        Check((Site + "a/lib.so", TestElf.Needing("2.17", TestElf.Aarch64)))
            .Has(Problems.UnloadableNativeCode, "aarch64", "--arch");
        Check((Site + "a.libs/libb-12ab.so.5.0", TestElf.Needing("2.28")))
            .Has(Problems.UnloadableNativeCode, "glibc 2.28", "--glibc");
        Check((Site + "_a.cpython-311-darwin.so", TestElf.MachO))
            .Has(Problems.UnloadableNativeCode, "macOS");
        Check((Site + "a/_a.cpython-312-x86_64-linux-gnu.so", TestElf.Needing("2.17")))
            .Has(Problems.UnloadableNativeCode, "Python 3.12");
        Check(("python/lib/user/tools/ffmpeg", TestElf.Musl()))
            .Has(Problems.UnloadableNativeCode, "musl");
    }

    [Fact]
    public void A_jar_needs_a_native_library_for_the_processor_unless_it_is_one_of_a_set()
    {
        (string, byte[]) arm = ("arm/libx.so", TestElf.Needing("2.17", TestElf.Aarch64)),
            amd = ("amd/libx.so", TestElf.Needing("2.17"));

        Check(("java/x-1.jar", TestZip.OfBytes(arm)))
            .Has(Problems.UnloadableNativeCodeInJar, "arm/libx.so");
        Check(
                ("java/x-1.jar", TestZip.OfBytes(arm, amd)),
                ("java/x-1-linux-aarch_64.jar", TestZip.OfBytes(arm))
            )
            .IsSilent();
    }

    [Fact]
    public void The_share_of_classes_that_are_too_new_decides()
    {
        var versioned = new TestClass("a.B") { JavaVersion = 21 };

        Check(Jar("a.jar", 21, 21, 8))
            .Has(Problems.JarTooNewForSpark, "Java 21", "Spark 3.5.0 has Java 17");
        Check(Jar("a.jar", 21, 21, 8, 8, 8)).Has(Problems.JarPartlyTooNewForSpark, "40%");
        Check(
                Jar("a.jar", 21, 8, 8),
                (
                    "java/b.jar",
                    TestZip.OfBytes(
                        versioned.EntryFor(21),
                        ("module-info.class", versioned.ToBytes())
                    )
                )
            )
            .IsSilent();
    }

    [Theory]
    [InlineData("delta-spark_2.13-3.0.0.jar", "2.13")]
    [InlineData("spark-sql-kafka-0-10_2.11-2.4.4.jar", "2.11")]
    [InlineData("cats-core_3-2.10.0.jar", "3")]
    [InlineData("scala-library-2.11.12.jar", "2.11")]
    public void A_jar_for_another_Scala_is_reported(string name, string scala) =>
        Check(Jar(name))
            .Has(Problems.JarForOtherScala, $"built for Scala {scala},", "has Scala 2.12");

    [Fact]
    public void A_jar_of_Spark_itself_is_reported() =>
        Check(Jar("spark-core_2.12-3.5.0.jar")).Has(Problems.SparkJarInArchive);

    [Fact]
    public void A_damaged_jar_does_not_hide_the_next_fault()
    {
        var log = Check(Text("java/a.jar", "<html>"), Jar("b.jar", 21));

        Assert.Equal(
            [Problems.CorruptArchive.Code, Problems.JarTooNewForSpark.Code],
            log.Reported.Select(each => each.Code)
        );
    }

    [Fact]
    public void Any_names_end_in_a_result() =>
        Fuzz.Text(
            [
                Site + "py4j-1.dist-info/METADATA",
                "java/a-0_2.12-1.jar",
                "python/lib/user/a.cpython-38.so",
                "a/python/lib/b",
            ],
            name =>
                ArchiveValidation.CheckFiles(
                    [new Core.Formats.Zip.GeneratedFile(name, [], _tool.Folder["none"])],
                    TestTargets.Spark(),
                    new(),
                    Cancellation
                ),
            quick: 500,
            thorough: 50_000
        );

    [Theory]
    [InlineData("--spark 3.5.0 --arch ARM64 --glibc 2.28", 0, "archive.zip: no problems found.\n")]
    [InlineData("--spark 3.5.0 --arch arm64", 1, "archive.zip: 1 error.\n")]
    [InlineData("--spark 3.5.0 --glibc 2.28", 1, "archive.zip: 1 error.\n")]
    [InlineData("--spark 4", 2, "")]
    [InlineData("--spark 3.5.0 --arch mips", 2, "")]
    [InlineData("--arch arm64", 2, "")]
    public async Task The_command_checks_for_the_target_that_it_is_given(
        string options,
        int exitCode,
        string output
    )
    {
        _tool.Folder.Write(
            "archive.zip",
            TestZip.OfBytes((Site + "a/lib.so", TestElf.Needing("2.28", TestElf.Aarch64)))
        );

        var result = await _tool.RunAsync(["check", "archive.zip", .. options.Split(' ')]);

        Assert.Equal((exitCode, output), (result.ExitCode, result.Output));
    }

    [Fact]
    public async Task The_command_prints_JSON_even_for_a_file_that_is_no_zip()
    {
        _tool.Folder.Write("archive.zip", "not a zip");

        var result = await _tool.RunAsync("check", "archive.zip", "--spark", "3.5.0", "--json");

        Assert.Equal(
            (1, "PYFL4001"),
            (result.ExitCode, (string?)JsonNode.Parse(result.Output)![0]!["code"])
        );
    }

    private static (string, byte[]) Text(string name, string text = "") =>
        (name, Encoding.UTF8.GetBytes(text));

    private static (string, byte[]) Jar(string name, params int[] javaVersions) =>
        (
            "java/" + name,
            TestZip.OfBytes(
                javaVersions.Select(
                    (java, index) => new TestClass($"a.C{index}") { JavaVersion = java }.Entry
                )
            )
        );

    private DiagnosticLog Check(params (string, byte[])[] entries)
    {
        var log = new DiagnosticLog();
        var target = TestTargets.Spark();
        ArchiveValidation.CheckFile(
            _tool.Folder.Write("archive.zip", TestZip.OfBytes(entries)),
            target,
            log,
            Cancellation
        );
        return log;
    }
}
