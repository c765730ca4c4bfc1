namespace PyFlink.EndToEnd.Tests;

public sealed class DataFlowTests(PackedSdk sdk)
{
    [Fact]
    public async Task The_sample_publishes_an_archive_with_all_that_its_folder_names()
    {
        using var workspace = new Workspace(sdk, "my job").CopySample("DataFlow");
        new TestWheel("python-dateutil", "2.9").WriteTo(workspace.Wheelhouse);
        new TestMavenRepository(workspace.Repository)
            .Add("org.postgresql:postgresql:42.7.4", "org.checker:qual:3")
            .Add("org.checker:qual:3");
        string[] jars = ["ojdbc/ojdbc8.jar", "bin/old.jar", ".venv/spark-core_2.12-3.5.0.jar"];
        jars.ToList().ForEach(jar => workspace.Write(jar, TestZip.Of((jar, ""))));

        var output = await workspace.RunAsync("publish", "-p:OciBucket=jobs");

        var archive = workspace["bin/Release/publish/archive.zip"];
        Assert.Contains(
            $"oci os object put --bucket-name jobs --file '{archive}' --name archive.zip",
            output
        );
        Assert.DoesNotContain("warning", output);
        Assert.Equal(
            [
                "version.txt",
                "java/ojdbc8.jar",
                "java/postgresql-42.7.4.jar",
                "java/qual-3.jar",
                "python/lib/user/regions.csv",
                "python/lib/user/regions.py",
            ],
            TestZip
                .Read(archive)
                .Keys.Where(name =>
                    !name.StartsWith(
                        "python/lib/python3.11/site-packages/python_dateutil",
                        StringComparison.Ordinal
                    )
                )
        );
    }

    [Fact]
    public async Task The_sample_counts_the_orders_of_a_real_PostgreSQL_on_a_real_Spark()
    {
        using var workspace = new Workspace(sdk, "my job").CopySample("DataFlow");
        RealEngine.Spark.AddTo(workspace.Variables);
        var wheels = new Uri(RealInputs.Workload("wheelhouse"));
        var jars = new Uri(RealInputs.RealJars("repository"));
        workspace.Variables["PIP_FIND_LINKS"] = wheels.AbsoluteUri;
        workspace.Root.Write(
            "settings.xml",
            $"""
            <settings><mirrors>
              <mirror><id>real</id><mirrorOf>*</mirrorOf><url>{jars}</url></mirror>
            </mirrors></settings>
            """
        );
        await using var postgres = await PostgresServer.StartAsync();
        await postgres.RunAsync(
            """
            CREATE TABLE orders (region text, placed_at timestamptz);
            INSERT INTO orders VALUES
              ('frankfurt', '2026-01-15 10:30Z'), ('frankfurt', '2026-07-15 09:10Z'),
              ('phoenix', '2026-01-15 10:30Z')
            """
        );
        var login = $"user={PostgresServer.User}&password={PostgresServer.Password}";

        var output = await workspace.RunAsync("run", "--", $"{postgres.JdbcUrl}?{login}");

        var rows = output.Replace(" ", "").Split('\n').Where(line => line.StartsWith('|'));
        Assert.Equal(["|11|2|", "|3|1|", "|hour|count|"], rows.Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task A_fault_points_at_its_line_of_packages_txt_and_takes_the_old_archive_away()
    {
        using var workspace = new Workspace(sdk).WriteProject(
            "<DeployTarget> ocidataflow </DeployTarget><SparkVersion>3.2.1</SparkVersion>"
        );
        new TestMavenRepository(workspace.Repository).AddJar(
            "org.new:lib:1",
            TestZip.OfBytes(new TestClass("a.B") { JavaVersion = 17 }.Entry)
        );
        workspace.Write("packages.txt", "# ours\norg.new:lib:1\n");
        var old = workspace.Write("bin/Debug/archive.zip", "from an earlier build");

        Assert.Contains(
            "packages.txt(2)",
            await workspace.FailAsync(Problems.JarTooNewForSpark, "build")
        );
        Assert.False(File.Exists(old));
    }
}
