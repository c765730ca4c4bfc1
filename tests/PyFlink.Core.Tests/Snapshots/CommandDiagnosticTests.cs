namespace PyFlink.Core.Tests.Snapshots;

/// <summary>The commonest diagnostics of the tool's own families, in Diagnostics/.</summary>
public sealed class CommandDiagnosticTests : IDisposable
{
    private readonly Transcript _tool = new();

    public void Dispose() => _tool.Dispose();

    [Fact]
    public async Task Mistakes_in_a_deployment()
    {
        var aws = new FakeAws { Polls = 0 };
        using var tool = new Transcript(aws);
        var create = $"deploy --flink-version 1.20 {Inputs.Destination}";
        tool.Folder.WriteApplication("");

        await tool.RunAsync("A new application, with no settings.", "deploy");
        await tool.RunAsync("No such bucket.", create.Replace(FakeAws.Bucket, "absent"));

        aws.BucketLocation = "us-west-2";
        await tool.RunAsync("A bucket in another region.", create);

        aws.BucketLocation = aws.Region;
        aws.Fate = Fate.Fails;
        await tool.RunAsync("A job that fails, and has no log.", $"{create} --start");
        await tool.RunAsync("An older Flink.", "deploy --flink-version 1.19");
        await tool.RunAsync("A start with no state.", "deploy --start --skip-restore --dry-run");

        tool.Matches("Diagnostics/Deploying");
    }

    [Fact]
    public async Task Mistakes_in_an_import()
    {
        const string Unknown = "<plugin><artifactId>maven-antrun-plugin</artifactId></plugin>";
        _tool.Folder.Write("main.py", "");
        _tool.Folder.Write(
            "pom.xml",
            Inputs.Pom("org.apache.flink:flink-streaming-java:1.17.2 provided", Unknown)
        );

        await _tool.RunAsync("An unknown plugin, and a Flink that AWS lacks.", "import pom.xml");
        await _tool.RunAsync("A second import.", "import pom.xml");

        _tool.Matches("Diagnostics/Importing");
    }

    [Fact]
    public async Task Mistakes_in_a_Klio_job()
    {
        await _tool.RunAsync("A folder with no job.", "migrate-klio");

        _tool.Folder.WriteKlioJob();
        _tool.Folder.Write("klio-job.yaml", "pipeline_options:\n  setup_file: setup.py\n");
        await _tool.RunAsync("No worker image.", "migrate-klio");

        _tool.Folder.WriteKlioJob();
        _tool.Folder.Write("Dockerfile", "FROM beam\n<<<<<<< HEAD\nRUN a\n=======\n>>>>>>> b\n");
        await _tool.RunAsync("A merge conflict.", "migrate-klio");

        _tool.Folder.WriteKlioJob();
        _tool.Folder.Write("model.bin", "");
        _tool.Folder.Write(
            "setup.py",
            "import setuptools\nsetuptools.setup(data_files=[('.', ['model.bin'])])\n"
        );
        await _tool.RunAsync("A file that only setup.py ships.", "migrate-klio --write");

        _tool.Matches("Diagnostics/Klio");
    }

    [Fact]
    public async Task Mistakes_in_what_to_run()
    {
        _tool.Folder.Write("main.py", "");
        await _tool.RunAsync("A script in place of its project.", "run main.py");
        await _tool.RunAsync("A folder with no project.", "run");

        _tool.Folder.WriteApplication("");
        _tool.Folder.Write("clicks.zip", TestZip.Of(("main.py", "")));
        await _tool.RunAsync("A folder with two zips.", "run");

        _tool.Matches("Diagnostics/Running");
    }

    [Fact]
    public async Task Mistakes_in_what_is_installed()
    {
        _tool.Folder.WriteApplication("");
        _tool.Folder.Write("spark/archive.zip", TestZip.Of(("python/lib/user/job.py", "")));
        _tool.Folder.Write("job.py", "");
        var spark = "run spark --spark-version 3.5 --script job.py";

        await _tool.RunAsync("No Java for Flink 2, offline.", "run --flink-version 2.2");
        await _tool.RunAsync("No Java for Spark, offline.", spark);

        _tool.Variables["FetchRuntime"] = "false";
        _tool.Variables.Remove("FlinkOffline");
        await _tool.RunAsync("No Java, and none may be fetched.", "run");

        _tool.Matches("Diagnostics/Toolchain");
    }
}
