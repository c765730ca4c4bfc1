using System.Text.Json.Nodes;
using PyFlink.Core.Formats.Jvm;

namespace PyFlink.Core.Tests.Packaging.Shading;

/// <summary>
/// Stand-ins for real connector jars, with their entry names, service lines and multi-release
/// attributes.
/// </summary>
public sealed class RecordedJarTests : ShadingTest
{
    [Theory]
    [InlineData("hadoop-aws")]
    [InlineData("parquet-hadoop")]
    [InlineData("s3")]
    [InlineData("sql-kafka-avro")]
    public async Task A_sound_project_gets_no_warning(string name)
    {
        AddCase(name);

        await RunStepsAsync(Project);

        Project.Log.IsSilent();
    }

    [Fact]
    public async Task The_Iceberg_example_hears_briefly_of_two_AWS_SDKs_and_no_version_wakes()
    {
        AddCase("iceberg");

        var jar = await ShadeAsync();

        Assert.Contains(Project.Log.Reported, each =>
            each.Code == Problems.NamedJarsClash.Code && each.Cause.Contains("iceberg-aws-bundle")
        );
        Assert.InRange(Project.Log.Reported.Count, 1, 5);
        Assert.DoesNotContain(jar.Keys, name =>
            VersionedName
                .Parse(name)
                ?.BaseName.StartsWith("org/apache/iceberg/", StringComparison.Ordinal) == true
        );
    }

    private void AddCase(string name)
    {
        var recorded = JsonNode.Parse(
            System.IO.File.ReadAllText(RealInputs.Shared("data/maven/cases.json"))
        )![name];
        var named = recorded
            .Member("items")
            .Member("MavenReference")
            .Elements()
            .Select(item => item.Text("Include")!.Split(':')[1])
            .ToList();
        foreach (var path in recorded.Member("class_path").Elements().Select(node => node.Text()!))
        {
            var parts = path.Split('/');
            Project.Add(
                "ResolvedJar",
                RealInputs.Recorded("repository/" + path),
                ("GroupId", string.Join('.', parts[..^3])),
                ("ArtifactId", parts[^3]),
                ("Version", parts[^2]),
                ("Bundled", "true"),
                ("Direct", $"{named.Contains(parts[^3])}")
            );
        }
    }
}
