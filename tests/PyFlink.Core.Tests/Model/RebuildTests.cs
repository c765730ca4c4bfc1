using System.Text.Json.Nodes;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Tests.Packaging.Libraries;
using PyFlink.Core.Tests.Snapshots;

namespace PyFlink.Core.Tests.Model;

/// <summary>
/// Builds a project, changes one thing, and names exactly the steps that must then run again.
/// A step with a question mark has no need to run, but may.
/// </summary>
public sealed class RebuildTests : IDisposable
{
    private const string App = "an application";
    private const string Archive = "a Data Flow archive";
    private const string Library = "a library";
    private const string Consumer = "an application with a library";
    private const string Note = "a note";

    /// <summary>They read the whole target, although its Python is nothing to them.</summary>
    private const string JarSteps = "connectors? jars? strip? shade?";

    private const string Kafka = "org.apache.flink:flink-sql-connector-kafka";

    private static readonly DateTime LongAgo = new(2000, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    /// <summary>The names of the stamps that are not those of their steps here.</summary>
    private static readonly Dictionary<string, string> StepNames = new()
    {
        ["python"] = "wheels",
        ["StripMultiReleaseVersions"] = "strip",
        ["ShadeJars"] = "shade",
        ["CompileStudioNote"] = "note",
    };

    private readonly TestBuild _build = new();

    /// <summary>Each row is a project, an item to add to it, and the steps that run.</summary>
    public static TheoryData<string, string, string> NewItems =>
        new()
        {
            { App, "<PythonPackage Include='spare' />", "wheels zip" },
            { App, "<PythonRequirements Include='spare.txt' />", "wheels zip" },
            { App, "<PythonWheelhouse Include='more-wheels' />", "wheels" },
            { App, "<PythonFile Include='spare.py' />", "zip" },
            { App, "<PythonRoot Include='.' />", "zip" },
            { App, "<Content Include='spare.txt' />", "zip" },
            { App, "<PythonArchive Include='spare.zip' />", "zip" },
            { App, "<FlinkConnector Include='json' />", "connectors" },
            { App, "<MavenReference Include='g:spare:1' />", "jars strip shade zip" },
            { App, "<MavenVersion Include='g:codec' Version='2' />", "jars strip shade zip" },
            { App, "<MavenBom Include='g:bom' Version='1' />", "jars" },
            { App, "<MavenRepository Include='more' Url='more-wheels' />", "jars" },
            { App, "<JarReference Include='spare.jar' />", "strip shade zip" },
            { App, "<Relocation Include='com.example' To='moved' />", "strip shade zip" },
            { App, "<JarFilter Include='f' Excludes='client.txt' />", "strip shade zip" },
            {
                App,
                "<JarMerge Include='m' Entries='*.txt' Strategy='Append' />",
                "strip? shade zip"
            },
            { App, "<RuntimeProperty Include='a' Group='In' Value='b' />", "zip" },
            { App, "<RunOption Include='python' Value='helper.py' />", "zip" },
            { App, "<Unrelated Include='a' />", "" },
            { Archive, "<PythonPackage Include='spare' />", "wheels archive" },
            { Archive, "<JarReference Include='spare.jar' />", "archive" },
            { Archive, "<Content Include='spare.txt' />", "archive" },
            { Library, "<PythonPackage Include='spare' />", "library" },
            { Library, "<MavenReference Include='g:spare:1' />", "library" },
            { Library, "<FlinkConnector Include='avro' />", "library" },
            { Library, "<JarReference Include='spare.jar' />", "library" },
            { Library, "<Relocation Include='com.example' To='moved' />", "library" },
            { Consumer, "<PythonPackage Include='spare' />", "libraries wheels zip" },
        };

    public void Dispose() => _build.Dispose();

    [Theory]
    [InlineData(App, "wheels connectors jars strip shade zip")]
    [InlineData(Archive, "wheels packages jars archive")]
    [InlineData(Library, "library")]
    [InlineData(Consumer, "libraries wheels connectors jars strip shade zip")]
    [InlineData(Note, "wheels connectors jars note strip shade zip")]
    public async Task A_first_build_runs_every_step_and_a_second_none(string project, string steps)
    {
        await CreateAsync(project);

        await ExpectAsync(steps);
        await ExpectAsync("");
    }

    [Theory]
    [InlineData(App, "requirements.txt", "scoring", "spare", "wheels zip")]
    [InlineData(App, "included.txt", "tables", "spare", "wheels zip")]
    [InlineData(App, "included.txt", "tables", "tables # why", "wheels")]
    [InlineData(App, "pyproject.toml", "reports", "spare", "wheels zip")]
    [InlineData(App, "../home/.m2/settings.xml", "<servers />", "", "jars")]
    [InlineData(App, "main.py", "helper", "helper, json", "zip")]
    [InlineData(App, "helper.py", "1", "2", "zip")]
    [InlineData(App, "query.sql", "1", "2", "zip")]
    [InlineData(App, "application_properties.json", "orders", "clicks", "zip")]
    [InlineData(App, "spare.txt", "spare", "other", "")]
    [InlineData(Archive, "packages.txt", "listed", "spare", "packages jars archive")]
    [InlineData(Archive, "requirements.txt", "scoring", "spare", "wheels archive")]
    [InlineData(Archive, "query.sql", "1", "2", "archive")]
    [InlineData(Library, "helper.py", "1", "2", "library")]
    [InlineData(Library, "included.txt", "tables", "spare", "library")]
    [InlineData(Consumer, "included.txt", "tables", "spare", "libraries wheels zip")]
    [InlineData(Consumer, "helper.py", "1", "2", "zip")]
    [InlineData(Note, "note.zpln", "SELECT x", "SELECT -x", "note zip")]
    public Task An_edit_of_a_file_reruns_its_readers(
        string project,
        string file,
        string before,
        string after,
        string steps
    ) => ChangeAsync(project, steps, () =>
        {
            // The file keeps its time, as it may in a checkout or a copy.
            var path = PathOf(file);
            var time = File.GetLastWriteTimeUtc(path);
            File.WriteAllText(path, File.ReadAllText(path).Replace(before, after));
            File.SetLastWriteTimeUtc(path, time);
        });

    [Theory]
    [InlineData(App, "FlinkVersion", "1.19", "wheels connectors jars strip shade zip")]
    [InlineData(App, "PythonVersion", "3.10", $"wheels {JarSteps} zip")]
    [InlineData(App, "JavaVersion", "17", "wheels? connectors? jars strip shade zip")]
    [InlineData(App, "GlibcVersion", "2.28", $"wheels {JarSteps} zip")]
    [InlineData(App, "TargetArchitecture", "aarch64", $"wheels {JarSteps} zip")]
    [InlineData(App, "PythonIndexUrl", "more-wheels", "wheels")]
    [InlineData(App, "PythonExtraIndexUrls", "more-wheels", "wheels")]
    [InlineData(App, "PythonNoIndex", "True", "wheels")]
    [InlineData(App, "MavenSettingsFile", "spare.xml", "jars")]
    [InlineData(App, "ExcludeArtifacts", "g:codec", "jars strip shade zip")]
    [InlineData(App, "FlinkLockFile", "other.lock.json", "wheels jars")]
    [InlineData(App, "FlinkCachePath", "../other-cache", "wheels jars shade?")]
    [InlineData(App, "FlinkOffline", "true", "wheels jars")]
    [InlineData(App, "FlinkDownloadTimeout", "5", "wheels jars")]
    [InlineData(App, "FlinkAllowInsecureConnections", "true", "wheels jars")]
    [InlineData(App, "RestoreLockedMode", "true", "wheels jars")]
    [InlineData(App, "ExcludeJarEntries", "client.txt", "strip shade zip")]
    [InlineData(App, "FlinkMainClass", "com.example.Udf", "shade zip")]
    [InlineData(App, "PythonEntry", "helper.py", "zip")]
    [InlineData(App, "SmallestZip", "true", "zip")]
    [InlineData(App, "TargetPath", "bin/other.zip", "zip")]
    [InlineData(App, "Parallelism", "4", "")]
    [InlineData(Archive, "SparkVersion", "3.2.1", "wheels jars archive")]
    [InlineData(Archive, "SmallestZip", "true", "archive")]
    [InlineData(Library, "FlinkVersion", "1.19", "library")]
    [InlineData(Library, "PackageId", "Shared", "library")]
    public Task A_property_reruns_its_readers(
        string project,
        string property,
        string value,
        string steps
    ) => ChangeAsync(project, steps, () => _build.Set(property, value));

    [Theory]
    [MemberData(nameof(NewItems))]
    public Task An_item_reruns_its_readers(string project, string item, string steps) =>
        ChangeAsync(project, steps, () => _build.With(item));

    /// <summary>A <c>JavaSource</c> needs a JDK, and a project can have only one note.</summary>
    [Fact]
    public void Every_kind_of_item_is_tried() =>
        Assert.All(ItemKinds.All().Except([ItemKinds.JavaSource, ItemKinds.StudioNote]), kind =>
            Assert.Contains(NewItems, row => row.Data.Item2.Contains($"<{kind.Name} "))
        );

    [Fact]
    public Task Another_note_is_seen() => ChangeAsync(Note, "note zip?", () =>
        {
            _build.Project.Items.RemoveAll(item => item.Include == "note.zpln");
            _build.With("<StudioNote Include='spare.zpln' />");
        });

    [Theory]
    [InlineData(App, "application_properties.json", "zip")]
    [InlineData(App, "../home/.m2/settings.xml", "jars")]
    [InlineData(Archive, "packages.txt", "packages jars archive")]
    public async Task A_file_that_no_item_names_is_seen_to_go_and_to_come(
        string project,
        string file,
        string steps
    )
    {
        await ChangeAsync(project, steps, () => File.Move(PathOf(file), PathOf("aside")));

        File.Move(PathOf("aside"), PathOf(file));

        await ExpectAsync(steps);
    }

    [Theory]
    [InlineData(App, "app.zip", "zip")]
    [InlineData(App, "bin/application_properties.json", "zip")]
    [InlineData(App, "pyflink-dependencies.jar", "shade")]
    [InlineData(App, "stripped-entries.txt", "strip")]
    [InlineData(App, "ShadeJars.report", "shade")]
    [InlineData(App, "flink.lock.json", "wheels jars")]
    [InlineData(Archive, "app.zip", "archive")]
    [InlineData(Library, "app.zip", "library")]
    [InlineData(Consumer, "shared.py", "libraries")]
    [InlineData(Note, "main.py", "note")]
    public Task A_deleted_output_is_made_again(string project, string name, string steps) =>
        ChangeAsync(project, steps, () =>
        {
            var files = Directory.GetFiles(PathOf("."), "*", SearchOption.AllDirectories);
            var ending = $"/{name}".Replace('/', Path.DirectorySeparatorChar);
            File.Delete(files.Single(file => file.EndsWith(ending, StringComparison.Ordinal)));
        });

    [Theory]
    [InlineData("*.whl", "wheels")]
    [InlineData("*.jar", "jars")]
    public async Task A_file_that_left_the_cache_is_fetched_again(string pattern, string steps)
    {
        await using var server = await LoopbackServer.ServeFolderAsync(_build.Project.Root.Path);
        await CreateAsync(App);
        _build.With($"<PythonPackage Include='{server.Url}wheels/spare-1.0-py3-none-any.whl' />");
        _build.Project.Items[0] = _build.Project.Items[0].With("Url", $"{server.Url}repository");
        await BuildAsync();

        var cached = Directory.GetFiles(PathOf("../cache"), pattern, SearchOption.AllDirectories);
        File.Delete(cached[0]);

        await ExpectAsync(steps);
    }

    [Theory]
    [InlineData("python", "wheels")]
    [InlineData("maven", "jars")]
    public Task A_section_of_the_lock_file_concerns_only_its_step(string section, string steps) =>
        ChangeAsync(App, steps, () =>
        {
            var file = JsonNode.Parse(File.ReadAllText(PathOf("flink.lock.json")))!.AsObject();
            Assert.True(file.Remove(section));
            _build.Write("flink.lock.json", file.ToJsonString());
        });

    [Theory]
    [InlineData("SCORING", "2.0", "wheels zip")]
    [InlineData("PIP_FIND_LINKS", "more-wheels", "wheels")]
    [InlineData("UNRELATED", "1", "")]
    public Task A_variable_reruns_its_readers(string name, string value, string steps) =>
        ChangeAsync(App, steps, () => _build.Project.Variables[name] = value);

    [Fact]
    public Task A_new_wheel_in_a_wheelhouse_is_seen() =>
        ChangeAsync(App, "wheels", () => _build.Offer(new TestWheel("tables", "2.0")));

    [Theory]
    [InlineData(App, "strip shade zip")]
    [InlineData(Archive, "archive")]
    [InlineData(Library, "library")]
    public Task A_rebuilt_local_jar_is_seen(string project, string steps) =>
        ChangeAsync(project, steps, () =>
            _build.Project.Write("udf.jar", TestZip.OfBytes(new TestClass("com.example.B").Entry))
        );

    [Fact]
    public async Task A_rebuilt_local_wheel_is_seen()
    {
        var wheel = new TestWheel("local");
        _build.Project.Add("PythonPackage", wheel.WriteTo(PathOf("dist")));
        await BuildAsync();

        wheel.WithFile("local.py").WriteTo(PathOf("dist"));

        await ExpectAsync("wheels zip");
    }

    [Fact]
    public async Task A_package_that_NuGet_has_restored_since_is_seen()
    {
        await CreateAsync(Consumer);
        await BuildAsync();

        await _build.Project.ReferenceAsync("Other", "", ("other.py", ""));

        await ExpectAsync("libraries zip");
    }

    [Fact]
    public async Task Forced_evaluation_restores_every_time()
    {
        await CreateAsync(App);
        _build.Set("RestoreForceEvaluate", "true");
        await BuildAsync();

        await ExpectAsync("wheels jars");
    }

    [Fact]
    public async Task A_data_file_that_comes_and_goes_changes_the_verdict_of_its_check()
    {
        _build.Write("main.py", "open('rates.csv')");
        await BuildAsync();
        Assert.Empty(_build.Diagnostics);

        _build.Write("rates.csv", "");
        await ExpectAsync("zip");
        Assert.Equal(Problems.UnpackedDataFile.Code, Assert.Single(_build.Diagnostics).Code);

        _build.Write("rates.csv", "1,2");
        await ExpectAsync("");
        Assert.Equal(Problems.UnpackedDataFile.Code, Assert.Single(_build.Diagnostics).Code);

        File.Delete(PathOf("rates.csv"));
        await ExpectAsync("zip");
        Assert.Empty(_build.Diagnostics);
    }

    private string PathOf(string file) => _build.Project.Root[$"app/{file}"];

    private async Task ChangeAsync(string project, string steps, Action change)
    {
        await CreateAsync(project);
        await BuildAsync();

        change();

        await ExpectAsync(steps);
        await ExpectAsync("");
    }

    private async Task ExpectAsync(string steps)
    {
        var named = steps.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var ran = await BuildAsync();

        Assert.Equal(
            named.Where(step => !step.EndsWith('?')).Order(),
            ran.Where(step => !named.Contains(step + "?")).Order()
        );
    }

    /// <returns>The steps that ran. Each has rewritten its stamp.</returns>
    private async Task<IEnumerable<string>> BuildAsync()
    {
        var folder = Directory.CreateDirectory(PathOf("obj/flink"));
        foreach (var stamp in folder.GetFiles("*.stamp"))
        {
            stamp.LastWriteTimeUtc = LongAgo;
        }

        await _build.RunAsync();

        var errors = _build.Diagnostics.Where(each => each.Severity == Severity.Error);
        Assert.True(!errors.Any(), string.Join('\n', errors));
        return folder
            .GetFiles("*.stamp")
            .Where(stamp => stamp.LastWriteTimeUtc != LongAgo)
            .Select(stamp => Path.GetFileNameWithoutExtension(stamp.Name))
            .Select(name => StepNames.GetValueOrDefault(name, name));
    }

    private async Task CreateAsync(string project)
    {
        OfferPackages();
        WriteSpareFiles();
        _build.Project.Variables["SCORING"] = "1.0";
        _build
            .Write("main.py", "import helper")
            .Write("helper.py", "limit = 1")
            .Write("query.sql", "SELECT 1")
            .Write("included.txt", "tables")
            .Write("pyproject.toml", "[project]\nname = 'app'\ndependencies = ['reports']")
            .Write("../home/.m2/settings.xml", "<settings><servers /></settings>")
            .Write(
                "application_properties.json",
                """[{ "PropertyGroupId": "In", "PropertyMap": { "topic": "orders" } }]"""
            )
            .Requiring("scoring==${SCORING}\n-r included.txt")
            .WithJar("udf.jar", new TestClass("com.example.Udf").Entry)
            .With("<PythonFile Include='helper.py' /><Content Include='query.sql' />")
            .With("<PythonRequirements Include='pyproject.toml' />")
            .With("<MavenReference Include='g:client:1' />");
        switch (project)
        {
            case App:
                _build.With("<FlinkConnector Include='kafka' Version='3.3.0' />");
                break;
            case Archive:
                _build.ForDataFlow().Write("packages.txt", "g:listed:1");
                break;
            case Library:
                _build.Set("OutputType", "Library");
                break;
            case Consumer:
                await _build.Project.ReferenceAsync("Shared", "", ("shared.py", ""));
                break;
            default:
                _build.WithNote(TestNote.Tables, TestNote.Insert);
                break;
        }
    }

    private void OfferPackages()
    {
        _build.Offer(new("scoring"), new("scoring", "2.0"), new("tables"), new("reports"));
        _build
            .Offer(new TestWheel("spare"))
            .Maven.Add("g:client:1", "g:codec:1")
            .Add("g:codec:1")
            .Add("g:codec:2")
            .Add("g:listed:1")
            .Add("g:spare:1")
            .Add("g:bom:pom:1")
            .Add($"{Kafka}:3.3.0-1.19")
            .Add($"{Kafka}:3.3.0-1.20");
    }

    /// <summary>Files that the project does not use until a test says so.</summary>
    private void WriteSpareFiles()
    {
        _build
            .Write("spare.py", "")
            .Write("spare.txt", "spare")
            .Write("spare.xml", "<settings />")
            .Write("spare.zpln", TestNote.Of(TestNote.Tables, TestNote.Insert));
        _build.Project.Write("spare.jar", TestZip.Of(("a.txt", "")));
        _build.Project.Write("spare.zip", TestZip.Of(("a.txt", "")));
        Directory.CreateDirectory(PathOf("more-wheels"));
    }
}
