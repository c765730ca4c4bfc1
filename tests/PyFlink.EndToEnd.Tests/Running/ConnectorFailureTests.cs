namespace PyFlink.EndToEnd.Tests.Running;

[Collection(Engines.Collection)]
public sealed class ConnectorFailureTests(PackedSdk sdk)
{
    private const string Driver =
        """<MavenReference Include="org.postgresql:postgresql:42.7.4" />""";

    [Fact]
    public async Task What_a_database_or_a_broker_has_against_a_job_is_named()
    {
        await using var database = await PostgresServer.StartAsync();
        await using var watch = new Watch(
            new Workspace(sdk)
                .Use(RealEngine.Flink1)
                .UseRealJars()
                .WriteProject(
                    items: Driver
                        + """<FlinkConnector Include="jdbc" /><FlinkConnector Include="kafka" Version="3.2.0-1.19" />"""
                )
        );
        var deadPort = FreePort.Find();
        static string Writing(string url, string password = PostgresServer.Password) =>
            Jobs.Table(
                $"""
                t.execute_sql("CREATE TABLE sink (n INT) WITH ('connector' = 'jdbc', 'table-name' = 'absent', "
                    "'url' = '{url}', 'username' = '{PostgresServer.User}', 'password' = '{password}', 'sink.max-retries' = '0')")
                t.execute_sql("INSERT INTO sink VALUES (1)")
                """
            );

        (await watch.RunAsync(Writing(database.JdbcUrl))).EndsWith(
            Problems.JobFailed,
            "main.py(6)",
            "relation \"absent\" does not exist"
        );
        (await watch.RunAsync(Writing(database.JdbcUrl, "wrong"))).EndsWith(
            Problems.JobFailed,
            "main.py(6)",
            "password authentication failed"
        );
        (await watch.RunAsync(Writing($"jdbc:postgresql://127.0.0.1:{deadPort}/x"))).EndsWith(
            Problems.JobFailed,
            "main.py(6)",
            $"127.0.0.1:{deadPort}"
        );

        // The URL is put together at run time, or the build would miss the driver first.
        (
            await watch.RunAsync(
                Writing($"jdbc:\" + \"MYSQL\".lower() + \"://127.0.0.1:{deadPort}/x")
            )
        ).EndsWith(Problems.JobFailed, "main.py(6)", "com.mysql.jdbc.Driver", "MavenReference");

        var reading = Jobs.Table(
            $"""
            t.execute_sql("CREATE TABLE topic (n INT) WITH ('connector' = 'kafka', 'topic' = 't', 'format' = 'json', "
                "'scan.startup.mode' = 'earliest-offset', 'properties.bootstrap.servers' = '127.0.0.1:{deadPort}')")
            t.execute_sql("INSERT INTO console SELECT n FROM topic")
            """
        );
        var round = await watch.RunUntilAsync(reading, round =>
            round.Errors.Any(line => line.Contains(" PYFL"))
        );
        Assert.Matches(
            $"warning {Problems.ServerUnreachable.Code}: .* 127.0.0.1:{deadPort},",
            round.Errors[^1]
        );
    }

    [Fact]
    public async Task An_exception_in_a_Java_function_is_shown_at_its_line()
    {
        using var workspace = new Workspace(sdk)
            .Use(RealEngine.Flink1)
            .WriteProject(items: """<JavaSource Include="Half.java" />""");
        workspace.Write(
            "Half.java",
            """
            package acme;
            public class Half extends org.apache.flink.table.functions.ScalarFunction {
                public Integer eval(Integer n) {
                    return 2 / (n - 1);
                }
            }
            """
        );
        workspace.Write(
            "main.py",
            Jobs.Table(
                """
                t.create_java_temporary_function("half", "acme.Half")
                t.execute_sql("INSERT INTO console SELECT half(n) FROM (VALUES (1), (2)) AS s(n)")
                """
            )
        );

        var result = await workspace.Dotnet("run").RunAsync(Cancellation);

        new Round([], result.Errors.Split('\n')).EndsWith(
            Problems.JobFailed,
            "Half.java(4)",
            "/ by zero"
        );
    }

    [Fact]
    public async Task A_job_that_names_S3_gets_the_plugin_or_is_told_what_is_missing()
    {
        var port = FreePort.Find();
        await using var s3 = new RunningProcess(
            Judges.Command("moto_server", "-H", "127.0.0.1", "-p", $"{port}")
        );
        var workspace = new Workspace(sdk).Use(RealEngine.Flink1).UseRealJars().WriteProject();
        workspace.Variables["AWS_ENDPOINT_URL"] = $"http://127.0.0.1:{port}";
        workspace.Variables["AWS_ACCESS_KEY_ID"] = workspace.Variables["AWS_SECRET_ACCESS_KEY"] =
            "made-up";
        var script = Jobs.Table(
            """
            t.execute_sql("CREATE TABLE files (n INT) WITH ('connector' = 'filesystem', 'path' = 's3://lake/n', 'format' = 'json')")
            import os
            if os.environ.get("IS_LOCAL"):
                t.execute_sql("INSERT INTO files VALUES (20), (21)")
            t.execute_sql("INSERT INTO console SELECT 2 * n FROM files")
            """
        );

        // A streaming sink uploads in parts, and Java cannot read moto's answer to the last one.
        script = script.Replace("in_streaming_mode", "in_batch_mode");
        await using var watch = new Watch(workspace);
        await s3.WaitUntilAsync(() => s3.Errors.Any(line => line.Contains("Running on")));
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        (
            await http.PutAsync($"http://127.0.0.1:{port}/lake", null, Cancellation)
        ).EnsureSuccessStatusCode();

        (await watch.RunAsync(script)).Printed("+I[40]", "+I[42]");

        await s3.DisposeAsync();
        var down = await watch.RunUntilAsync(script + "\n", round =>
            round.Errors.Any(line => line.Contains(" PYFL"))
        );
        Assert.Matches(
            $"warning {Problems.ServerUnreachable.Code}: .* 127.0.0.1:{port},",
            down.Errors[^1]
        );

        using var offline = new Workspace(sdk)
            .Use(RealEngine.Flink1)
            .WriteProject("<FlinkOffline>true</FlinkOffline>");
        offline.Write("main.py", script);

        // A folder would be asked even offline, so the repository is a server.
        var mirror =
            $"<mirror><id>a</id><mirrorOf>*</mirrorOf><url>http://127.0.0.1:{port}</url></mirror>";
        offline.Root.Write("settings.xml", $"<settings><mirrors>{mirror}</mirrors></settings>");
        var result = await offline.Dotnet("run").RunAsync(Cancellation);
        Assert.Matches(
            $"{Problems.S3PluginMissing.Code}: .*flink-s3-fs-hadoop:1.20.0 is missing.*FlinkOffline",
            result.Errors
        );
        Assert.Matches("(?s)error PYFL.*lacks its S3 plugin", result.Errors);
    }
}
