using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;
using PyFlink.Core.Engines.Local.Testing;
using PyFlink.Core.Tests.Packaging.Libraries;

namespace PyFlink.Core.Tests.Snapshots;

/// <summary>The commonest diagnostics of a build, a family to each file in Diagnostics/.</summary>
public sealed class BuildDiagnosticTests
{
    private const string Client = """<MavenReference Include="com.example:client:2.0" />""";

    private readonly Mistakes _mistakes = new();

    [Fact]
    public void Every_family_has_a_snapshot_that_shows_a_code_of_its_own()
    {
        var catalogue = Checkout.PathOf("src/PyFlink.Core/Foundation/Diagnostics");
        var families = Directory.GetFiles(catalogue, "Problems.*.cs");

        Assert.NotEmpty(families);
        Assert.All(families, file =>
        {
            var family = Path.GetFileName(file).Split('.')[1];
            var snapshot = Checkout.PathOf(Snapshot.PathOf($"Diagnostics/{family}"));
            Assert.True(File.Exists(snapshot), $"The family {family} has no snapshot.");

            var numbers = Regex.Matches(File.ReadAllText(file), @"\b\d{4}(?=,)");
            Assert.Matches($"PYFL({string.Join('|', numbers)})", File.ReadAllText(snapshot));
        });
    }

    [Fact]
    public async Task Mistakes_in_a_project()
    {
        await BuildAsync("An entry script that is not there.", app =>
            app.Set("PythonEntry", "mian.py")
        );
        await BuildAsync("A Flink that AWS lacks.", app => app.Set("FlinkVersion", "1.17"));
        await BuildAsync("A flag that is not one.", app => app.Set("SmallestZip", "maybe"));
        await BuildAsync("A file that is not there.", app => app.With(Item("Content", "a.sql")));
        await BuildAsync("Properties that are not JSON.", app =>
            app.Write("application_properties.json", "[\n  { 'PropertyGroupId': 'a' }\n]")
        );
        await BuildAsync("A locked build with no lock file.", app =>
            app.With(Client).Set("RestoreLockedMode", "true")
        );
        _mistakes.Match("Project");
    }

    [Fact]
    public async Task Mistakes_in_the_layout()
    {
        await BuildAsync("Two files with one path.", app =>
            app.With("""<Content Include="a.sql;b.sql" Link="query.sql" />""")
                .Write("a.sql", "a")
                .Write("b.sql", "b")
        );
        await BuildAsync("A module with a package's name.", app =>
            app.Offer(new TestWheel("scoring").WithFile("scoring.py", "a = 1"))
                .Requiring("scoring")
                .With(Item("PythonFile", "scoring.py"))
                .Write("scoring.py", "")
        );
        await _mistakes.AddAsync("A misspelled property and metadata.", app =>
        {
            app.Write(
                "app.flinkproj",
                """
                <Project>
                  <PropertyGroup><FlinkVerison>1.20</FlinkVerison></PropertyGroup>
                  <ItemGroup><PythonPackage Include="boto3" Verison="1.34" /></ItemGroup>
                </Project>
                """
            );
            var (project, _, log) = app.Context();
            Vocabulary.ReportSlips(project, log);
            return Task.FromResult(log.Reported.Select(each => each.ToString()));
        });
        _mistakes.Match("Layout");
    }

    [Fact]
    public async Task Mistakes_with_libraries()
    {
        await _mistakes.BuildAsync("A library that has no build for this Flink.", app =>
            app.Set("FlinkVersion", "1.18").Project.ReferenceAsync("Shared", "")
        );
        await _mistakes.BuildAsync("A module with the name of a library's.", app =>
            app.With(Item("PythonFile", "shared.py"))
                .Write("shared.py", "a = 1")
                .Project.ReferenceAsync("Shared", "", ("shared.py", "a = 2"))
        );
        await _mistakes.BuildAsync("An older jar than a library needs.", app =>
        {
            app.With(Client).Maven.Add("com.example:client:2.0");
            return app.Project.ReferenceAsync("Shared", Client.Replace("2.0", "3.0"));
        });
        _mistakes.Match("Libraries");
    }

    [Fact]
    public async Task Mistakes_with_Maven()
    {
        await BuildAsync("An artifact that no repository has.", app => app.With(Client));
        await BuildAsync("A range that no version is in.", app =>
            app.With(Client.Replace("2.0", "[3,)")).Maven.Add("com.example:client:2.0")
        );
        await BuildAsync("No version.", app => app.With(Client.Replace(":2.0", "")));
        await BuildAsync("No group.", app => app.With(Item("MavenReference", "client")));
        await BuildAsync("Ranges that do not meet.", app =>
            app.With(Item("MavenReference", "com.example:a:1;com.example:b:1"))
                .Maven.Add("com.example:a:1", "com.example:codec:[1,2)")
                .Add("com.example:b:1", "com.example:codec:[2,3)")
                .Add("com.example:codec:1.5")
                .Add("com.example:codec:2.5")
        );
        _mistakes.Match("Maven");
    }

    [Fact]
    public async Task Mistakes_with_downloads()
    {
        await using var server = await LoopbackServer.StartAsync(http =>
        {
            var isBroken = http.Request.Path.StartsWithSegments("/broken");
            http.Response.StatusCode = isBroken
                ? StatusCodes.Status400BadRequest
                : StatusCodes.Status401Unauthorized;
            return Task.CompletedTask;
        });
        TestBuild FromIndex(TestBuild app, string path) =>
            app.Set("PythonNoIndex", "false")
                .Set("PythonIndexUrl", $"{server.Url}{path}")
                .Requiring("scoring");

        await BuildAsync("A repository that wants a password.", app =>
            app.With($"""{Client}<MavenRepository Include="company" Url="{server.Url}maven" />""")
        );
        await BuildAsync("An index that wants a password.", app => FromIndex(app, "simple"));
        await BuildAsync("An index that fails.", app => FromIndex(app, "broken"));
        await BuildAsync("An offline build with an empty cache.", app =>
            FromIndex(app, "simple").Set("FlinkOffline", "true")
        );
        await _mistakes.BuildAsync("A jar that changed after it was locked.", async app =>
        {
            app.With(Client).Maven.Add("com.example:client:2.0");
            await app.RunAsync();
            app.Maven.AddJar("com.example:client:2.0", TestZip.Of(("other.txt", "")));
            app.Set("FlinkCachePath", app.Project.Root["other-cache"]);
        });
        _mistakes.Match("Downloads");
    }

    [Fact]
    public async Task Mistakes_with_connectors()
    {
        await BuildAsync("A misspelled name.", app => app.With(Item("FlinkConnector", "kafak")));
        await BuildAsync("No release for this Flink.", app =>
            app.With(Item("FlinkConnector", "sqs")).Set("FlinkVersion", "1.18")
        );
        await BuildAsync("A format that Flink has.", app =>
            app.With(Item("FlinkConnector", "json"))
        );
        _mistakes.Match("Connectors");
    }

    [Fact]
    public async Task Mistakes_with_Python_packages()
    {
        await BuildAsync("One equals sign.", app => app.Requiring("scoring=1.0"));
        await BuildAsync("A package that is nowhere.", app => app.Requiring("scoring"));
        await BuildAsync("A version that is nowhere.", app =>
            app.Requiring("scoring>=2").Offer(new TestWheel("scoring"))
        );
        await BuildAsync("Requirements that conflict.", app =>
            app.Requiring("scoring\ntables>=3")
                .Offer(new TestWheel("scoring").Requires("tables<3"))
                .Offer(new TestWheel("tables", "2.5"), new TestWheel("tables", "3.0"))
        );
        await BuildAsync("A wheel for Windows only.", app =>
            app.Requiring("scoring").Offer(new TestWheel("scoring", Tag: "cp311-cp311-win_amd64"))
        );
        await BuildAsync("A misspelled extra.", app =>
            app.Requiring("scoring[fats]").Offer(new TestWheel("scoring").WithExtra("fast", "a"))
        );
        await BuildAsync("Another PyFlink than the runtime's.", app =>
            app.Requiring("apache-flink==1.18.1")
        );
        _mistakes.Match("Python");
    }

    [Fact]
    public async Task Mistakes_in_archives()
    {
        await BuildAsync("A web page that was saved as a jar.", app =>
            app.With(Item("JarReference", "udf.jar")).Write("udf.jar", "<html>Not found</html>")
        );
        await BuildAsync("A jar whose download was cut short.", app =>
            app.With(Item("JarReference", "udf.jar"))
                .Project.Write("udf.jar", TestZip.Of(("a.txt", "text"))[..50])
        );
        await BuildAsync("A wheel with a path that leaves its folder.", app =>
            app.Requiring("scoring").Offer(new TestWheel("scoring").WithFile("../scoring.py"))
        );
        _mistakes.Match("Archives");
    }

    [Fact]
    public async Task Mistakes_in_shading()
    {
        var udf = new TestClass("com.example.Udf") { References = ["com.google.common.Lists"] };

        await BuildAsync("Two jars with one class.", app =>
            app.WithJar("udf-1.jar", udf.Entry)
                .WithJar("udf-2.jar", (udf with { Strings = ["2"] }).Entry)
        );
        await BuildAsync("A misspelled relocation.", app =>
            app.WithJar("udf.jar", udf.Entry)
                .With("""<Relocation Include="com.exmaple" To="shaded.example" />""")
        );
        await BuildAsync("A relocation of classes that are not bundled.", app =>
            app.WithJar("udf.jar", udf.Entry)
                .With("""<Relocation Include="com.google" To="shaded.google" />""")
        );
        await BuildAsync("A filter for a jar that is not there.", app =>
            app.WithJar("udf.jar", udf.Entry)
                .With("""<JarFilter Include="docs" Artifacts="com.example:a" Excludes="d/**" />""")
        );
        _mistakes.Match("Shading");
    }

    [Fact]
    public async Task Mistakes_that_the_checks_find()
    {
        await BuildAsync("No connector.", app => app.Write("main.py", Inputs.KafkaTable));
        await BuildAsync("No package.", app => app.Write("main.py", "import boto3"));
        await BuildAsync("A data file that is left behind.", app =>
            app.Write("main.py", "query = open('query.sql').read()").Write("query.sql", "")
        );
        await BuildAsync("A class that PyFlink has removed.", app =>
            app.Write("main.py", "from pyflink.table import BatchTableEnvironment")
        );
        await BuildAsync("A jar for a newer Java.", app =>
            app.WithJar("udf.jar", new TestClass("com.example.Udf") { JavaVersion = 21 }.Entry)
        );
        await BuildAsync("Native code for macOS.", app =>
            app.Requiring("fast").Offer(new TestWheel("fast").WithFile("fast.so", TestElf.MachO))
        );
        await BuildAsync("A run option that names no file.", app =>
            app.With("""<RunOption Include="jarfile" Value="lib/absent.jar" />""")
        );
        _mistakes.Match("Checks");
    }

    [Fact]
    public async Task Mistakes_in_a_note()
    {
        const string Tables = TestNote.Tables;
        const string Insert = TestNote.Insert;

        await BuildAsync("A query.", app => app.WithNote(Tables, "%ssql SELECT * FROM a", Insert));
        await BuildAsync("A shell command.", app => app.WithNote("%sh ls", Tables, Insert));
        await BuildAsync("No job.", app => app.WithNote(Tables));
        await BuildAsync("Two jobs.", app => app.WithNote(Tables, Insert, Insert));
        await BuildAsync("Tables that were made elsewhere.", app => app.WithNote(Insert));
        await BuildAsync("A value from Zeppelin.", app =>
            app.WithNote(Tables, "%pyflink\nlimit = z.input('limit')", Insert)
        );
        _mistakes.Match("Studio");
    }

    [Fact]
    public async Task Mistakes_for_Data_Flow()
    {
        await BuildAsync("pyspark is required.", app => app.ForDataFlow().Requiring("pyspark"));
        await BuildAsync("A line that is not coordinates.", app =>
            app.ForDataFlow().Write("packages.txt", "delta-spark")
        );
        await BuildAsync("A jar for another Scala.", app =>
            app.ForDataFlow()
                .Write("packages.txt", "io.delta:delta-spark_2.13:3.2.0")
                .Maven.Add("io.delta:delta-spark_2.13:3.2.0")
        );
        await BuildAsync("A jar for a newer Java.", app =>
            app.ForDataFlow()
                .WithJar("udf.jar", new TestClass("com.example.Udf") { JavaVersion = 21 }.Entry)
        );
        _mistakes.Match("DataFlow");
    }

    /// <summary>The family's other diagnostics need a Python.</summary>
    [Fact]
    public async Task Mistakes_in_testing()
    {
        await _mistakes.AddAsync("A project with no test file.", app =>
        {
            List<string> said = [];
            TestSearch.MayHaveTests(app.Context(), said.Add);
            return Task.FromResult<IEnumerable<string>>(said);
        });
        _mistakes.Match("Testing");
    }

    private static string Item(string kind, string include) =>
        $"""<{kind} Include="{include}" />""";

    private Task BuildAsync(string mistake, Action<TestBuild> make) =>
        _mistakes.BuildAsync(mistake, make);
}
