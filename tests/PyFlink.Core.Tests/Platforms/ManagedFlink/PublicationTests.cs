using System.Security.Cryptography;
using System.Text.Json.Nodes;
using PyFlink.Core.Platforms;
using PyFlink.Core.Platforms.ManagedFlink.Publishing;
using PyFlink.Core.Tests.Engines.Local;

namespace PyFlink.Core.Tests.Platforms.ManagedFlink;

public sealed class PublicationTests : IDisposable
{
    private const string Awkward = """
        { "PropertyGroupId": "In", "PropertyMap": { "query": "é \"${x}\" \\ \n" } },
        { "PropertyGroupId": "None", "PropertyMap": {} }
        """;

    private readonly TestProject _project = new TestProject().WithZip().WithProperties();

    [Fact]
    public async Task The_zip_is_named_for_its_content_and_every_file_points_at_it()
    {
        var files = await PublishAsync(_project.WithEverySetting());

        var hash = SHA256.HashData(File.ReadAllBytes(_project.Root["app/bin/app.zip"]));
        var name = $"orders-{Convert.ToHexStringLower(hash)[..16]}.zip";
        Assert.Equal(
            [
                name,
                "application_properties.json",
                "deployment.json",
                "cloudformation.json",
                "create-application.json",
                "update-application.json",
                "bom.cdx.json",
            ],
            files.Keys
        );
        Assert.All(
            ["cloudformation.json", "create-application.json", "update-application.json"],
            file =>
                Assert.Contains(
                    $"\"flink/jobs/{name}\"",
                    File.ReadAllText(files[file]),
                    StringComparison.Ordinal
                )
        );
        Assert.DoesNotContain(
            _project.Root.Path,
            string.Concat(files.Values.Skip(1).Select(File.ReadAllText)),
            StringComparison.Ordinal
        );
        Assert.Empty(_project.Log.Reported);
        Assert.DoesNotContain(name, (await PublishAsync(_project.WithZip(("more.py", "")))).Keys);
    }

    [Fact]
    public async Task Settings_take_the_names_that_each_operation_has_for_them()
    {
        var files = await PublishAsync(_project.Set("Parallelism", "4").Set("FlinkVersion", "2.2"));

        var (create, update) = (
            JsonFile.Read(files["create-application.json"]),
            JsonFile.Read(files["update-application.json"])
        );
        Assert.Equal("FLINK-2_2", create.Text("RuntimeEnvironment"));
        Assert.Equal(
            """{"ParallelismConfiguration":{"ConfigurationType":"CUSTOM","Parallelism":4}}""",
            create["ApplicationConfiguration"]!["FlinkApplicationConfiguration"]!.ToJsonString()
        );
        Assert.Equal(
            """{"ParallelismConfigurationUpdate":"""
                + """{"ConfigurationTypeUpdate":"CUSTOM","ParallelismUpdate":4}}""",
            update["ApplicationConfigurationUpdate"]![
                "FlinkApplicationConfigurationUpdate"
            ]!.ToJsonString()
        );
        _project.Log.Has(Problems.PublishedPlaceholders, "ServiceExecutionRole and CodeBucket");
    }

    [Theory]
    [InlineData("AwsRegion", "cn-north-1", "arn:aws-cn:s3:::code")]
    [InlineData(
        "ServiceExecutionRole",
        "arn:aws-us-gov:iam::123456789012:role/r",
        "arn:aws-us-gov:s3:::code"
    )]
    [InlineData("CodeBucket", "arn:aws:s3:::other/folder", "arn:aws:s3:::other")]
    public async Task The_bucket_is_in_the_accounts_partition(
        string property,
        string value,
        string arn
    ) =>
        Assert.Contains(
            $"\"{arn}\"",
            File.ReadAllText(
                (await PublishAsync(_project.Set("CodeBucket", "code").Set(property, value)))[
                    "create-application.json"
                ]
            ),
            StringComparison.Ordinal
        );

    [Fact]
    public async Task The_bill_of_materials_lists_what_is_bundled_from_both_ecosystems()
    {
        _project.Write("own.jar", "abc");
        _project.AddXml(
            """
            <ResolvedJar Include="a.jar" GroupId="io.netty" ArtifactId="epoll" Version="4.1"
                         Classifier="linux-x86_64" Bundled="true" Sha256="aa" />
            <ResolvedJar Include="b.jar" GroupId="org.slf4j" ArtifactId="slf4j-api" Version="1.7"
                         Bundled="false" Sha256="bb" />
            <ResolvedWheel Include="c.whl" Name="torch" Version="2.1+cpu" Sha256="cc" />
            <JarReference Include="own.jar" />
            """
        );

        var components = JsonFile
            .Read((await PublishAsync(_project))["bom.cdx.json"])["components"]
            .Elements();

        Assert.Equal(
            [
                "pkg:maven/io.netty/epoll@4.1?classifier=linux-x86_64 aa",
                "pkg:pypi/torch@2.1%2Bcpu cc",
                "own.jar ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
            ],
            components.Select(each =>
                $"{each.Text("purl") ?? each.Text("name")} {each["hashes"]![0].Text("content")}"
            )
        );
    }

    [Fact]
    public async Task A_jar_is_published_as_a_jar_with_no_run_options()
    {
        _project
            .Set("TargetPath", _project.Write("out/app.jar", TestZip.Of(("Main.class", ""))))
            .Set("TargetDir", "out");

        var files = await PublishAsync(_project);

        Assert.EndsWith(".jar", files.Keys.First(), StringComparison.Ordinal);
        Assert.Null(
            JsonFile.Read(files["create-application.json"])["ApplicationConfiguration"]![
                "EnvironmentProperties"
            ]
        );
    }

    [Theory]
    [InlineData("ApplicationName", "my app")]
    [InlineData("ServiceExecutionRole", "flink")]
    [InlineData("CodeBucket", "s3://")]
    [InlineData("AwsRegion", "--debug")]
    [InlineData("LogStreamARN", "arn:aws:logs:eu-west-1:1:log-group:g")]
    [InlineData("Parallelism", "0")]
    [InlineData("CheckpointInterval", "1.000")]
    [InlineData("FlinkLogLevel", "TRACE")]
    [InlineData("SubnetIds", "subnet-1")]
    [InlineData("ApplicationTags", "team")]
    [InlineData("ApplicationRestoreType", "RESTORE_FROM_CUSTOM_SNAPSHOT")]
    public Task A_value_that_the_service_would_refuse_is_refused_here(
        string property,
        string value
    ) =>
        Expect.ThrowsAsync(
            Problems.InvalidSetting,
            () => PublishAsync(_project.Set(property, value)),
            property
        );

    [Fact]
    public void Any_value_is_understood_or_refused()
    {
        var project = _project.WithEverySetting().Context().Project;
        Fuzz.Text(
            [.. project.Properties.Values],
            text =>
                Assert.NotNull(
                    new ApplicationSettings(
                        project.WithProperties([
                            new(
                                project.Properties.Keys.ElementAt(
                                    text.Length % project.Properties.Count
                                ),
                                text
                            ),
                        ])
                    )
                ),
            quick: 500,
            thorough: 50_000
        );
    }

    [Fact]
    public async Task Botocore_and_cfn_lint_accept_what_is_written()
    {
        using var full = new TestProject().WithZip().WithProperties(Awkward).WithEverySetting();
        using var newest = new TestProject().Set("FlinkVersion", "2.3").WithZip();
        OrderedDictionary<string, string>[] all =
        [
            await PublishAsync(_project),
            await PublishAsync(full),
            await PublishAsync(newest),
        ];

        await ApiJudge.AcceptsAsync(
            all.SelectMany(files =>
                    files.Where(file =>
                        file.Key.EndsWith("-application.json", StringComparison.Ordinal)
                    )
                )
                .Select(file => new AwsCall(
                    "kinesisanalyticsv2",
                    Path.GetFileNameWithoutExtension(file.Key),
                    (JsonObject)JsonFile.Read(file.Value)
                ))
        );
        await Judges.RunAsync("cfn-lint", [.. all.Select(files => files["cloudformation.json"])]);
    }

    public void Dispose() => _project.Dispose();

    private static async Task<OrderedDictionary<string, string>> PublishAsync(
        TestProject project
    ) =>
        new(
            (await KnownPlatforms.All[0].PublishAsync(project.Context(), Cancellation)).Select(
                item => KeyValuePair.Create(item.RelativePath, item.Path)
            )
        );
}
