using System.Security.Cryptography;
using System.Text;
using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Platforms.ManagedFlink.Rules;
using PyFlink.Core.Tests.Tool;
using static PyFlink.Core.Tests.Engines.Flink.Rules.TestApplication;

namespace PyFlink.Core.Tests.Engines.Flink.Rules;

public sealed class HandMadeZipTests : IDisposable
{
    private const string Udf =
        "from pyflink.table.udf import udf\n@udf(result_type='INT')\ndef f(a):\n  return ";

    private static readonly (string Name, byte[] Content) Main = Text("main.py", "");

    private readonly TestTool _tool = new();

    public void Dispose() => _tool.Dispose();

    [Fact]
    public void Finder_and_Windows_leave_marks_and_the_checks_go_on_past_them()
    {
        Check(null, Main, Text("__MACOSX/._main.py", "")).Fails(Problems.MacOSMetadata);
        Check(null, Text("main.py", "import jobs.a"), Text("jobs\\a.py", ""))
            .Fails(Problems.BackslashesInZip, "jobs\\a.py");
        Check(null, Main, Text("../up.txt", "")).Fails(Problems.UnsafeEntryName);
        Check(null, Text("README.md", "")).Fails(Problems.InvalidRunOption, "no Python script");
    }

    [Fact]
    public void A_wrapping_folder_is_fine_when_the_run_options_name_it()
    {
        (string, byte[])[] files = [Text("app/main.py", "import lib"), Text("app/dep/lib.py", "")];
        Check("python=app/main.py pyFiles=app/dep/", files).IsSilent();
        Check("python=main.py pyFiles=dep/", files)
            .Fails(Problems.WrappingFolder, "python = app/main.py");
        Check(null, files).Warns(Problems.WrappingFolder);
    }

    [Fact]
    public void Only_one_jar_is_loaded()
    {
        (string, byte[])[] files =
        [
            Text("main.py", Table("'connector' = 'kafka'")),
            Jar("a.jar", Class("a.A")),
            Jar("b.jar", Listed(TestClass.Factory("b.F", "kafka"))),
        ];
        Check(null, files).Fails(Problems.SeveralJars, "a.jar and b.jar");
        Check("python=main.py jarfile=b.jar", files).Warns(Problems.SeveralJars, "not a.jar");
        Check("python=main.py jarfile=a.jar", files)
            .Has(
                Problems.MissingFactory,
                "Merge org.apache.flink:flink-sql-connector-kafka:3.4.0-1.20"
            );
    }

    [Fact]
    public void A_signature_is_a_fault_once_the_manifest_is_anothers()
    {
        const string Manifest = "Manifest-Version: 1.0\n";
        var signature = Text(
            "META-INF/A.SF",
            "Signature-Version: 1.0\nSHA-256-Digest-Manifest: "
                + $"{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Manifest)))}\n"
        );
        Check(
                null,
                Main,
                Jar(
                    "a.jar",
                    Text("META-INF/MANIFEST.MF", Manifest),
                    signature,
                    Text("data/x.SF", "")
                )
            )
            .IsSilent();
        Check(
                null,
                Main,
                Jar("a.jar", Text("META-INF/MANIFEST.MF", Manifest + "A: b\n"), signature)
            )
            .Fails(Problems.StaleSignature, "META-INF/A.SF");
    }

    [Fact]
    public void An_overwritten_service_file_shows_by_the_factories_that_it_lost()
    {
        var jar = Jar(
            "a.jar",
            [
                TestClass.Factory("a.KafkaDynamicTableFactory", "kafka").Entry,
                .. Listed(TestClass.Factory("a.JdbcTableFactory", "other")),
            ]
        );
        Check(null, Main, jar).Warns(Problems.OverwrittenServiceFile, "'kafka'");
        Check(null, Text("main.py", Table("'connector' = 'kafka'")), jar)
            .Fails(Problems.MissingFactory, "does not list it")
            .At("main.py", 1);
        Check(
                null,
                Main,
                Jar(
                    "a.jar",
                    [
                        TestClass.Factory("old.JdbcTableFactory", "other").Entry,
                        .. Listed(TestClass.Factory("a.F", "other")),
                    ]
                )
            )
            .IsSilent();
    }

    [Fact]
    public void What_the_jar_holds_is_judged_without_a_report()
    {
        Check(null, Main, Jar("a.jar", Class("org.apache.commons.cli.Options")))
            .Fails(Problems.CommonsCliInJar);
        Check(null, Main, Jar("a.jar", Class("moved.org.apache.commons.cli.Options"))).IsSilent();
        Check(
                null,
                Main,
                Jar(
                    "a.jar",
                    Text(
                        "META-INF/maven/org.apache.flink/flink-connector-kafka/pom.properties",
                        "version=4.0.0-2.0\r\n"
                    )
                )
            )
            .Fails(Problems.ConnectorForOtherFlink);

        (string, byte[])[] old = [.. Enumerable.Range(0, 30).Select(i => Class($"org.lib.C{i}"))];
        (string, byte[])[] Newer(string package) =>
            [.. Enumerable.Range(0, 4).Select(i => Class($"{package}.C{i}", 17))];
        Check(null, Main, Jar("a.jar", [.. old, .. Newer("org.lib.java17")])).IsSilent();
        Check(null, Main, Jar("a.jar", [.. old, .. Newer("software.amazon.msk.auth")]))
            .Fails(Problems.ClassesTooNew, "aws-msk-iam-auth:2.3.4");
        Check(null, Main, Text("a.jar", "not a jar")).Fails(Problems.CorruptArchive);
    }

    [Fact]
    public void A_bundled_package_must_suit_the_runtime()
    {
        Check(null, [Main, .. Installed("numpy", "2.2.6")])
            .Fails(Problems.RuntimePackageReplaced, "_ARRAY_API", "numpy==1.24.4");
        Check(null, Main, Text("dep/numpy/version.py", "version = \"2.0.1\""))
            .Fails(Problems.RuntimePackageReplaced);
        Check(null, [Main, .. Installed("pandas", "1.5.3")]).Warns(Problems.RuntimePackageReplaced);
        Check(null, [Main, .. Installed("numpy", "1.24.3"), .. Installed("boto3", "1.0")])
            .IsSilent();
        Check(
                null,
                [
                    Main,
                    .. Installed("fast", "1.0"),
                    ("dep/fast/a.cpython-311-darwin.so", TestElf.MachO),
                ]
            )
            .Fails(Problems.ForeignNativeCode, "--platform");
    }

    [Theory]
    [InlineData("import helpers\n" + Udf + "helpers.twice(a)", true)]
    [InlineData("from helpers import twice\n" + Udf + "twice(a)", true)]
    [InlineData(Udf + "1\n  import helpers", true)]
    [InlineData(
        "from pyflink.datastream import *\nfrom helpers import twice\nstream.map(twice)",
        true
    )]
    [InlineData("from udfs import f", true)]
    [InlineData("run(\"CREATE FUNCTION f AS 'udfs.f' LANGUAGE PYTHON\")", true)]
    [InlineData("from helpers import twice\ntwice(2)\n" + Udf + "a", false)]
    [InlineData("from helpers import FACTOR\n" + Udf + "a * FACTOR", false)]
    public void A_UDFs_module_is_in_pyFiles(string code, bool isNeeded)
    {
        (string Name, byte[] Content)[] modules =
        [
            Text("helpers.py", "FACTOR = 2"),
            Text("udfs.py", Udf + "a"),
        ];
        var log = Check("python=main.py", [Text("main.py", code), .. modules]);
        Assert.Equal(isNeeded ? [log.Fails(Problems.ModuleNotOnWorkers)] : [], log.Reported);
        Check(
                "python=main.py pyFiles=code.zip",
                [Text("main.py", code), .. modules, Jar("code.zip", modules)]
            )
            .IsSilent();
    }

    [Fact]
    public async Task The_zip_that_a_build_made_passes()
    {
        using var app = new TestApplication()
            .With("udfs.py", "import lib\n" + Udf + "a")
            .WithWheel(new TestWheel("lib"))
            .WithJar("a:a:1", Listed(TestClass.Factory("a.F", "kafka")));
        (await app.BuildAsync("import udfs\n" + Table("'connector' = 'kafka'"))).IsSilent();
        var zip = app.Project.Root["app/bin/app.zip"];
        var properties = app.Project.Root["app/bin/" + PropertyGroups.FileName];
        var verdict = $"{zip}: no problems found.\n";

        Assert.Equal(
            new(0, verdict, ""),
            await _tool.RunAsync("check", zip, "--properties", properties)
        );
        Assert.Equal(
            new(0, verdict, $"To check the properties too, add --properties {properties}\n"),
            await _tool.RunAsync("check", zip)
        );
    }

    [Fact]
    public async Task The_command_prints_JSON_and_exits_1_for_errors()
    {
        _tool.Folder.Write("app.zip", TestZip.Of(("main.py", "\nimport imp")));
        Assert.Equal(0, (await _tool.RunAsync("check", "app.zip")).ExitCode);

        var result = await _tool.RunAsync("check", "app.zip", "--flink", "FLINK-2_2", "--json");
        var finding = Assert.Single(JsonFile.Parse(result.Output, "output").Elements());
        Assert.Equal(
            (1, "PYFL5005", "error", 2),
            (result.ExitCode, finding.Text("code"), finding.Text("severity"), (int)finding["line"]!)
        );
        Assert.StartsWith("app.zip/main.py(2,1): error PYFL5005", result.Errors);

        _tool.Folder.Write("cut.zip", "PK");
        result = await _tool.RunAsync("check", "cut.zip", "--json");
        Assert.Equal(
            (1, "PYFL4001"),
            (result.ExitCode, JsonFile.Parse(result.Output, "output")[0].Text("code"))
        );
    }

    [Theory]
    [InlineData("absent.zip")]
    [InlineData(".")]
    [InlineData("app.zip --flink 1.17")]
    [InlineData("app.zip --flink 1.20 --spark 3.5.0")]
    [InlineData("app.zip --glibc new")]
    [InlineData("app.zip --properties absent.json")]
    [InlineData("app.zip --properties app.zip")]
    public async Task The_command_exits_2_for_misuse(string arguments)
    {
        _tool.Folder.Write("app.zip", TestZip.OfBytes(Main));
        var result = await _tool.RunAsync(["check", .. arguments.Split(' ')]);
        Assert.Equal((2, ""), (result.ExitCode, result.Output));
    }

    [Fact]
    public void Any_script_ends_in_a_verdict() =>
        Fuzz.Text(
            [
                "import a.b as c, d\nfrom ..e import (f as g, *)\ntry:\n  import h\n"
                    + "except ImportError:\n  import i\n"
                    + "if sys.version_info[:2] >= (3, 8) and not is_local:\n  import j\nelse: pass",
                "from helpers import a\n"
                    + Udf
                    + "a(f\"{b['c']}\")\nrun(\"CREATE FUNCTION f AS 'a.b' LANGUAGE PYTHON; SET "
                    + "'a.b' = '\" + c + \"'\")\n"
                    + Table("'connector' = 'kinesis', 'stream' = 'a', 'driver' = 'a.B'"),
                "def p(g, i):\n  if g['PropertyGroupId'] == i: return {}\nm = p(1, 'a')\nm['b']\n"
                    + "d = {g['PropertyGroupId']: g['PropertyMap'] for g in h}\nd['a']['b']",
                "from pyflink.datastream import *\nKafkaSource.builder().map(a)\n"
                    + "T.for_connector('a').format('b').option('c', d)\n"
                    + "t.set_python_requirements(f='a' + '/r.txt')",
            ],
            text => Check("python=main.py", Text("main.py", text), Text("helpers.py", text)),
            quick: 300,
            thorough: 20_000
        );

    private static (string Name, byte[] Content) Jar(
        string name,
        params (string Name, byte[] Content)[] entries
    ) => (name, TestZip.OfBytes(entries));

    private static (string Name, byte[] Content)[] Installed(string name, string version) =>
        [
            Text($"dep/{name}/__init__.py", "import nowhere"),
            Text($"dep/{name}-{version}.dist-info/RECORD", $"{name}/__init__.py,,\n"),
        ];

    /// <param name="runOptions">As "key=value key=value", or null when they are unknown.</param>
    private DiagnosticLog Check(string? runOptions, params (string Name, byte[] Content)[] files)
    {
        var properties = runOptions is null ? null : new PropertyGroups();
        foreach (var option in runOptions?.Split(' ') ?? [])
        {
            properties!.Set(
                PropertyGroups.RunOptions,
                new(option.Split('=')[0], option.Split('=')[1], new(PropertyGroups.FileName))
            );
        }

        var log = new DiagnosticLog();

        ZipChecks.Run(
            _tool.Folder.Write("app.zip", TestZip.OfBytes(files)),
            TestTargets.Flink(),
            properties,
            log,
            Cancellation
        );
        return log;
    }
}
