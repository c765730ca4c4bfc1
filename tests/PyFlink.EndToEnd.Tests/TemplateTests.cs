using PyFlink.Core.Resolution.Connectors;

namespace PyFlink.EndToEnd.Tests;

public sealed class TemplateTests(PackedSdk sdk)
{
    [Fact]
    public async Task What_the_templates_make_builds_without_a_warning()
    {
        using var workspace = new Workspace(sdk);
        var repository = new TestMavenRepository(workspace.Repository);
        repository.AddJar(
            "org.apache.flink:flink-connector-kinesis:4.3.0-1.18",
            ConnectorJar("kinesis")
        );
        repository.AddJar(
            "org.apache.flink:flink-sql-connector-kafka:5.0.0-2.2",
            ConnectorJar("kafka")
        );
        repository.AddJar(
            "software.amazon.msk:aws-msk-iam-auth:2.3.5",
            TestZip.OfBytes(
                new TestClass("software.amazon.msk.auth.iam.IAMLoginModule").Entry,
                new TestClass("software.amazon.msk.auth.iam.IAMClientCallbackHandler").Entry
            )
        );

        await workspace.RunAsync(
            "new",
            "install",
            Path.Combine(sdk.Packages, $"PyFlink.Templates.{Product.Version}.nupkg")
        );
        await workspace.RunAsync("new", "pyflink", "-n", "Plain");
        await workspace.RunAsync(
            "new",
            "pyflink",
            "-n",
            "Streams",
            "--flink-version",
            "1.18",
            "--connector",
            "kinesis"
        );
        await workspace.RunAsync(
            "new",
            "pyflink",
            "-n",
            "my-topics",
            "--flink-version",
            "2.2",
            "--connector",
            "msk-iam"
        );
        await workspace.RunAsync(
            "new",
            "pyflink-lib",
            "-n",
            "Acme.MyUdfs",
            "--flink-version",
            "1.19",
            "2.2"
        );
        string[] names = ["Plain", "Streams", "my-topics", "Acme.MyUdfs"];
        workspace.WriteSolution("all.slnx", [.. names.Select(name => $"{name}/{name}.flinkproj")]);
        await workspace.BuildAsync();

        Assert.All(names, name =>
            Assert.Contains("obj/", File.ReadAllLines(workspace[$"{name}/.gitignore"]))
        );
        Assert.Contains("'datagen'", workspace.Zip("Plain/bin/Debug/Plain.zip").Text("main.py"));
        Assert.Contains(
            "'stream' =",
            workspace.Zip("Streams/bin/Debug/Streams.zip").Text("main.py")
        );
        Assert.Contains(
            "AWS_MSK_IAM",
            workspace.Zip("my-topics/bin/Debug/my-topics.zip").Text("main.py")
        );
        Assert.Equal(
            ["library.json", "python/acme_my_udfs/__init__.py"],
            workspace.Zip("Acme.MyUdfs/bin/Debug/flink2.2/Acme.MyUdfs.zip").Keys
        );
    }

    [Fact]
    public void The_templates_offer_every_runtime_and_connector()
    {
        static IEnumerable<string?> Choices(string template, string symbol) =>
            JsonFile
                .Read(
                    Checkout.PathOf(
                        $"src/PyFlink.Templates/content/{template}/.template.config/template.json"
                    )
                )
                .Member("symbols")
                .Member(symbol)
                .Member("choices")
                .Elements()
                .Select(choice => choice.Text("choice"));

        Assert.Equal(
            TestTargets.FlinkEngines().Select(runtime => runtime.Version),
            Choices("pyflink", "flinkVersion")
        );
        Assert.Equal(
            TestTargets.FlinkEngines().Select(runtime => runtime.Version),
            Choices("pyflink-lib", "flinkVersion")
        );
        Assert.Equal(
            Connector.All().Select(connector => connector.Name),
            Choices("pyflink", "connector")
        );
    }

    private static byte[] ConnectorJar(string identifier) =>
        TestZip.OfBytes(
            TestClass.Factory("example.Factory", identifier).Entry,
            ("META-INF/services/" + TestClass.FactoryInterface, "example.Factory\n"u8.ToArray())
        );
}
