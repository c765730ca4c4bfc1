using PyFlink.Core.Resolution.Locking;
using PyFlink.Core.Tests.Platforms.ManagedFlink;
using PyFlink.Tool;

namespace PyFlink.Core.Tests.Snapshots;

/// <summary>All that each command prints, in Commands/.</summary>
public sealed class CommandSnapshotTests : IDisposable
{
    private readonly Transcript _tool = new();

    public void Dispose() => _tool.Dispose();

    [Fact]
    public async Task Every_command_has_its_help_and_a_snapshot_of_its_own()
    {
        var terminal = new Terminal(
            TextWriter.Null,
            TextWriter.Null,
            new(_tool.Variables, _tool.Folder.Path),
            _tool.Folder.Path
        );
        await _tool.RunAsync("The tool.", "--help");
        foreach (var command in Program.Commands(terminal).Select(each => each.Name))
        {
            await _tool.RunAsync("A command.", $"{command} --help");
            var snapshot = Checkout.PathOf(Snapshot.PathOf($"Commands/{command}"));
            Assert.True(File.Exists(snapshot), $"The command '{command}' has no snapshot.");
        }

        _tool.Matches("Commands/help");
    }

    [Fact]
    public async Task Verify_says_what_it_can_before_it_needs_an_engine()
    {
        _tool.Folder.WriteApplication("import boto4\n");
        await _tool.RunAsync("A zip that fails the build's checks.", "verify");
        await _tool.RunAsync("The same, for a program.", "verify orders.zip --json");
        await _tool.RunAsync("A Flink that AWS lacks.", "verify --flink-version 1.17");

        _tool.Folder.WriteApplication("");
        await _tool.RunAsync("No Java, offline.", "verify");

        _tool.Matches("Commands/verify");
    }

    [Fact]
    public async Task Misuse_is_named()
    {
        _tool.Folder.WriteApplication("");

        await _tool.RunAsync("A misspelled command.", "chek orders.zip");
        await _tool.RunAsync("A misspelled option.", "check orders.zip --jsn");
        await _tool.RunAsync("A misspelled option before the file.", "check --jsn orders.zip");
        await _tool.RunAsync("A misspelled option and no file.", "deploy --dryrun");
        await _tool.RunAsync("A misspelled option and no folder.", "migrate-klio --wirte");
        await _tool.RunAsync("No file.", "check");
        await _tool.RunAsync("No value.", "check orders.zip --flink-version");
        await _tool.RunAsync("A file that is not there.", "check absent.zip");
        await _tool.RunAsync("An unknown runtime.", "check orders.zip --flink-version 1.17");
        await _tool.RunAsync("Two platforms.", "check orders.zip --flink 1.20 --spark 3.5");
        await _tool.RunAsync("A property without a value.", "deploy -p Parallelism");

        _tool.Matches("Commands/misuse");
    }

    [Fact]
    public async Task Check_reports_on_a_zip_an_archive_and_a_note()
    {
        _tool.Folder.WriteApplication("");
        _tool.Folder.Write(
            "zips/bad.zip",
            TestZip.Of(("main.py", Inputs.KafkaTable + "\nimport boto4\n"))
        );
        _tool.Folder.Write(
            "archive.zip",
            TestZip.OfBytes(
                ("python/lib/python3.8/site-packages/a.py", []),
                ("java/delta-spark_2.13-3.2.0.jar", TestZip.Of(("a.txt", "")))
            )
        );
        _tool.Folder.Write(
            "note.zpln",
            TestNote.Of("%sh ls", TestNote.Tables, "%flink.ssql\nSELECT * FROM a", TestNote.Insert)
        );

        await _tool.RunAsync("A sound zip, with properties beside it.", "check orders.zip");
        await _tool.RunAsync("A zip that lacks a connector and a package.", "check zips/bad.zip");
        await _tool.RunAsync("The same, for a program.", "check zips/bad.zip --json");
        await _tool.RunAsync("A Data Flow archive, with no version.", "check archive.zip");
        await _tool.RunAsync("With its version.", "check archive.zip --spark-version 3.5");
        await _tool.RunAsync("The same, for a program.", "check archive.zip --spark 3.5 --json");
        await _tool.RunAsync("A note with a shell command and a query.", "check note.zpln");
        await _tool.RunAsync("The same, for a program.", "check note.zpln --json");

        _tool.Matches("Commands/check");
    }

    [Fact]
    public async Task Import_writes_a_project_for_a_POM_and_for_a_note()
    {
        const string Shade = """
            <plugin>
              <artifactId>maven-shade-plugin</artifactId>
              <configuration><relocations><relocation>
                <pattern>com.google</pattern><shadedPattern>shaded.com.google</shadedPattern>
              </relocation></relocations></configuration>
            </plugin>
            """;
        _tool.Folder.Write("main.py", Inputs.KafkaTable);
        _tool.Folder.Write(
            "pom.xml",
            Inputs.Pom("org.apache.flink:flink-sql-connector-kafka:3.4.0-1.20", Shade)
        );
        _tool.Folder.Write(
            "clicks.zpln",
            TestNote.Of(
                TestNote.Tables.Replace("datagen", "kafka"),
                "%flink.pyflink\nimport boto3",
                TestNote.Insert
            )
        );

        await _tool.RunAsync("A POM.", "import pom.xml");
        _tool.Show("orders.flinkproj");
        await _tool.RunAsync("A note.", "import clicks.zpln --output clicks");
        _tool.Show("clicks/clicks.flinkproj");

        _tool.Matches("Commands/import");
    }

    [Fact]
    public async Task Migrate_klio_shows_a_diff_and_then_writes_it()
    {
        _tool.Folder.WriteKlioJob();

        await _tool.RunAsync("A job that is packaged by setup.py.", "migrate-klio");
        await _tool.RunAsync("The same, for good.", "migrate-klio --write");
        _tool.Show("Dockerfile");
        await _tool.RunAsync("Once more.", "migrate-klio");

        _tool.Matches("Commands/migrate-klio");
    }

    [Fact]
    public async Task Deploy_plans_creates_and_updates()
    {
        var aws = new FakeAws();
        using var tool = new Transcript(aws);
        var create = $"deploy --flink-version 1.20 {Inputs.Destination} --start";
        tool.Folder.WriteApplication("print(1)");

        await tool.RunAsync("A plan for a new application.", $"{create} --dry-run");
        await tool.RunAsync("Its creation.", $"{create} --log-stream {FakeAws.LogStream}");
        await tool.RunAsync("Nothing is new.", "deploy");

        tool.Folder.WriteApplication("print(2)", topic: "b");
        await tool.RunAsync("A plan for new code and a new property.", "deploy --dry-run");
        await tool.RunAsync("The update.", "deploy --parallelism 4");

        tool.Folder.WriteApplication("print({}['Input0'])", topic: "b");
        aws.Fate = Fate.RollsBack;
        aws.DriverLines.AddRange(DeploymentTests.FailedThenSound);
        await tool.RunAsync("An update whose script fails.", "deploy");

        tool.Matches("Commands/deploy");
    }

    [Fact]
    public async Task Run_says_what_it_can_without_an_engine()
    {
        await _tool.RunAsync("An empty folder.", "run");

        _tool.Folder.WriteApplication("");
        await _tool.RunAsync("An unknown runtime.", "run --flink-version 1.17");
        await _tool.RunAsync("A script's argument before the two dashes.", "run . --limit 3");
        await _tool.RunAsync("A machine that is offline and has no Java.", "run");

        _tool.Folder.Write("orders.zip", TestZip.Of(("job.py", "")));
        await _tool.RunAsync("Properties that are for another zip.", "run");

        _tool.Matches("Commands/run");
    }

    [Fact]
    public async Task The_dependency_tree_says_why_each_jar_and_wheel_is_there()
    {
        using var build = new TestBuild()
            .With("""<MavenReference Include="com.example:client:2.0;com.example:codec:1.1" />""")
            .Set("ExcludeArtifacts", "org.slf4j:*")
            .Requiring("scoring>=1\nreports\n")
            .Offer(new TestWheel("scoring", "1.4").Requires("tables<3", "numpy"))
            .Offer(new TestWheel("reports").Requires("tables>=2"))
            .Offer(new TestWheel("tables", "2.5"), new TestWheel("tables", "3.0"));
        build
            .Maven.Add("com.example:client:2.0", "com.example:codec:1.0", "com.example:net:3.0")
            .Add("com.example:net:3.0", "org.slf4j:slf4j-api:1.7.36")
            .Add("org.slf4j:slf4j-api:1.7.36")
            .Add("com.example:codec:1.0")
            .Add("com.example:codec:1.1");

        string[] trees =
        [
            await JarTree.RenderAsync(build.Context(), Cancellation),
            await WheelTree.RenderAsync(build.Context(), Cancellation),
        ];

        Snapshot.Matches(
            "DependencyTree",
            trees.Select(tree => Snapshot.Scrub(tree.TrimEnd() + "\n", build.Project.Root))
        );
    }
}
