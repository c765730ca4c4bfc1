using System.IO.Compression;
using PyFlink.Core.Platforms.OciDataFlow.Rules;

namespace PyFlink.Core.Tests.Platforms.OciDataFlow;

/// <summary>
/// Folders as people give them to Oracle's packager, from requirements.txt and packages.txt to the
/// archive.
/// </summary>
public sealed class PackagerFolderTests : IDisposable
{
    private readonly TestProject _project = DataFlowProject
        .Create()
        .Add("PythonRequirements", "requirements.txt");

    public void Dispose() => _project.Dispose();

    [Fact]
    public async Task Requirements_may_name_an_index_URLs_markers_and_mounted_paths()
    {
        var delta = new TestWheel("delta").Requires("pyspark>=3", "py4j");
        delta.WriteTo(_project.Root["server/simple/delta"]);
        _project.Root.Write(
            "server/simple/delta/index.html",
            $"<a href='{delta.FileName}'>{delta.FileName}</a>"
        );
        new TestWheel("model").WriteTo(_project.Root["server"]);
        new TestWheel("own").WriteTo(_project.Root["app/wheels"]);
        await using var server = await LoopbackServer.ServeFolderAsync(_project.Root["server"]);
        _project.Set("PythonNoIndex", "false").Variables["PIP_INDEX_URL"] = $"{server.Url}unused";
        _project.Write(
            "requirements.txt",
            $"""
            -i {server.Url}simple
            delta==1.0
            {server.Url}model-1.0-py3-none-any.whl#egg=model
            importlib-metadata==1.6.0 ; python_version < '3.8'
            /opt/dataflow/wheels/own-1.0-py3-none-any.whl
            """
        );

        Assert.Equal(
            ["delta-1.0", "model-1.0", "own-1.0"],
            Distributions(await _project.BuildArchiveAsync())
        );
    }

    [Theory]
    [InlineData("PySpark==3.5.0")]
    [InlineData("py4j")]
    public async Task Asking_for_what_Data_Flow_provides_is_an_error(string requirement)
    {
        var path = _project.Write("requirements.txt", "\n" + requirement);

        var context = _project.Context();
        await context.Log.GuardAsync(() => Steps.Wheels(context, Cancellation));

        Assert.Equal(new(path, 2), context.Log.Has(Problems.ForbiddenPackage).Location);
    }

    [Fact]
    public async Task An_archive_for_aarch64_has_the_wheels_that_pip_would_choose()
    {
        var recorded = JsonFile.Read(RealInputs.Shared("data/pypi/cases.json"))[
            "data-flow-aarch64"
        ]!;
        _project.Write(
            "requirements.txt",
            string.Join('\n', recorded["requirements"].Elements().Select(each => each.Text()))
        );
        _project
            .Set("TargetArchitecture", "arm64")
            .Set("PythonNoIndex", "false")
            .Set("PythonIndexUrl", RealInputs.Recorded("simple"));

        var files = await _project.BuildArchiveAsync();

        var wheels = recorded["wheels"].Elements().Select(each => each.Text()!).ToList();
        Assert.Equal(
            wheels
                .Select(wheel => string.Join('-', wheel.Split('-')[..2]))
                .Order(StringComparer.Ordinal),
            Distributions(files)
        );
        Assert.All(wheels, wheel =>
            Assert.Contains(wheel, _project.Root.Read("app/flink.lock.json"))
        );
    }

    [Fact]
    public async Task Real_wheels_import_and_real_jars_load_from_the_unpacked_archive()
    {
        var workload = JsonFile.Read(RealInputs.Workload("workload.json"));
        _project.Write(
            "requirements.txt",
            string.Join('\n', workload["python"].Elements().Select(each => each.Text()))
        );
        _project.Write(
            "packages.txt",
            string.Join('\n', workload["maven"].Elements().Select(each => each.Text()))
        );
        _project
            .Add("PythonWheelhouse", RealInputs.Workload("wheelhouse"))
            .Add("MavenRepository", "central", ("Url", RealInputs.Workload("repository")));
        _project.Set(
            "MavenSettingsFile",
            _project.Root.Write(
                "settings.xml",
                $"""
            <settings><mirrors><mirror><id>m</id><mirrorOf>*</mirrorOf><url>{new Uri(
                RealInputs.Workload("repository"))}</url></mirror></mirrors></settings>
            """
            )
        );

        await _project.BuildAsync();
        Assert.Equal(
            _project.Log.Has(Problems.JarForOtherScala, "scala-compiler"),
            _project.Log.Reported.Single(each => each.Severity != Severity.Message)
        );
        var (project, _, log) = _project.Context();
        ArchiveValidation.CheckFile(_project.ArchivePath(), project.Target, log, Cancellation);
        log.IsSilent();

        var unpacked = _project.Root["opt"];
        ZipFile.ExtractToDirectory(_project.ArchivePath(), unpacked);
        const string Imports =
            "import sys; sys.path.append(sys.argv[1]); import boto3, jsonschema, pydantic, "
            + "yaml; print(yaml.load('a', yaml.CLoader))";
        Assert.Equal(
            "a\n",
            await Judges.RunAsync(
                "python3",
                "-I",
                "-S",
                "-B",
                "-c",
                Imports,
                $"{unpacked}/python/lib/python3.11/site-packages"
            )
        );
        Assert.Contains(
            "42",
            await Judges.RunAsync(
                "java",
                "-cp",
                $"{unpacked}/java/*",
                "org.h2.tools.Shell",
                "-url",
                "jdbc:h2:mem:",
                "-sql",
                "select 6 * 7"
            )
        );
    }

    private static IEnumerable<string> Distributions(OrderedDictionary<string, byte[]> files) =>
        files
            .Keys.Where(name => name.EndsWith(".dist-info/METADATA", StringComparison.Ordinal))
            .Select(name => name.Split('/')[^2].Replace(".dist-info", ""))
            .Order(StringComparer.Ordinal);
}
