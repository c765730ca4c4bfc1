using System.Text.Json.Nodes;
using PyFlink.Core.Resolution.Locking;

namespace PyFlink.Core.Tests.Resolution.Maven;

/// <summary>
/// Real POMs from Maven Central, with the class paths that Maven 3.9 made of them.
/// </summary>
public class RecordedGraphTests
{
    public static TheoryData<string> Cases =>
        RealInputs.Cases(() => AllCases.Select(pair => pair.Key));

    private static JsonObject AllCases =>
        JsonFile.Read(RealInputs.Shared("data/maven/cases.json")).AsObject();

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task The_class_path_is_Mavens_both_fresh_and_from_the_lock(string name)
    {
        var recorded = AllCases[name]!;
        using var project = new TestProject().AddRecorded(recorded);
        var expected = recorded["class_path"].Elements().Select(path => path.Text()).ToList();
        var fresh = await project.RestoreJarsAsync();
        Assert.Equal(expected, fresh.Select(Jars.RepositoryPath));
        project.Log.IsSilent();

        project.DeleteObj();
        var locked = await project.Set("RestoreLockedMode", "true").RestoreJarsAsync();
        Assert.Equal(fresh.Select(jar => jar.Metadata), locked.Select(jar => jar.Metadata));

        var tree = await JarTree.RenderAsync(project.Context(), CurrentTest.Cancellation);
        Assert.All(fresh, jar =>
            Assert.Contains(
                $"- {jar["GroupId"].Text}:{jar["ArtifactId"].Text}:",
                tree,
                StringComparison.Ordinal
            )
        );
    }
}
