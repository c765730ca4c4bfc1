using PyFlink.Core.Tests.Frontends.Klio;

namespace PyFlink.Core.Tests.Snapshots;

/// <summary>The files that several snapshots start from.</summary>
internal static class Inputs
{
    public const string Destination = $"--bucket {FakeAws.Bucket} --role {FakeAws.Role}";

    public const string KafkaTable = """
        from pyflink.table import EnvironmentSettings, TableEnvironment

        env = TableEnvironment.create(EnvironmentSettings.in_streaming_mode())
        env.execute_sql("CREATE TABLE orders (id INT) WITH ('connector' = 'kafka')")
        """;

    public static string Pom(string dependency, string plugins = "") =>
        TestMavenRepository.Pom(
            "com.example:orders:1.0.0",
            TestMavenRepository.Dependencies(dependency, "org.postgresql:postgresql:42.7.4")
                + $"\n<build><plugins>\n{plugins}\n</plugins></build>"
        );

    /// <summary>A zip with its properties beside it, as a build leaves them.</summary>
    public static void WriteApplication(this TempFolder folder, string script, string topic = "a")
    {
        folder.Write("orders.zip", TestZip.Of(("main.py", script)));
        folder.Write(
            "application_properties.json",
            $$"""
            [
              {
                "PropertyGroupId": "kinesis.analytics.flink.run.options",
                "PropertyMap": { "python": "main.py" }
              },
              { "PropertyGroupId": "Input0", "PropertyMap": { "topic": "{{topic}}" } }
            ]
            """
        );
    }

    public static void WriteKlioJob(this TempFolder folder)
    {
        folder.Write("klio-job.yaml", TestJob.UsualConfig);
        folder.Write("job-requirements.txt", "klio-exec\n");
        folder.Write("run.py", "");
        folder.Write("setup.py", "from setuptools import setup\nsetup(name='job')\n");
        folder.Write(
            "Dockerfile",
            TestJob.Head + "COPY run.py setup.py job-requirements.txt /app/\nRUN pip install .\n"
        );
    }
}
