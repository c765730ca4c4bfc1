using System.Text.Json.Nodes;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Resolution.Maven;

namespace PyFlink.Core.Tests.Resolution.Maven;

/// <summary>Runs the jar step, and says its result briefly.</summary>
internal static class Jars
{
    public static Task<IReadOnlyList<ProjectItem>> RestoreJarsAsync(this TestProject project) =>
        Steps.Jars(project.Context(), CurrentTest.Cancellation);

    /// <summary>The jars' file names without their extension, in order.</summary>
    public static async Task<string> ClassPathAsync(this TestProject project) =>
        Names(await project.RestoreJarsAsync());

    public static async Task<string> BundledAsync(this TestProject project) =>
        Names((await project.RestoreJarsAsync()).Where(jar => jar["Bundled"].Flag()));

    public static TestProject Reference(this TestProject project, params string[] coordinates) =>
        coordinates.Aggregate(project, (each, include) => each.Add("MavenReference", include));

    /// <summary>
    /// Makes it the project of a recorded case, which resolves from the recorded repository.
    /// </summary>
    public static TestProject AddRecorded(this TestProject project, JsonNode recorded)
    {
        project.Set("MavenSettingsFile", RealInputs.Recorded("settings.xml"));
        foreach (var (property, value) in recorded["properties"]!.AsObject())
        {
            project.Set(property, value.Text()!);
        }

        foreach (var (kind, items) in recorded["items"]!.AsObject())
        {
            foreach (var item in items.Elements())
            {
                project.Add(
                    kind,
                    item.Text("Include")!,
                    [.. item.AsObject().Select(pair => (pair.Key, pair.Value.Text()!))]
                );
            }
        }

        return project;
    }

    public static string RepositoryPath(this ProjectItem jar) =>
        new Artifact(
            jar["GroupId"].Text!,
            jar["ArtifactId"].Text!,
            jar["Version"].Text!,
            jar["Type"].Text!,
            jar["Classifier"].Text ?? ""
        ).RepositoryPath;

    /// <summary>Leaves the project as a fresh checkout has it.</summary>
    public static void DeleteObj(this TestProject project) =>
        Directory.Delete(project.Root["app/obj"], recursive: true);

    private static string Names(IEnumerable<ProjectItem> jars) =>
        string.Join(' ', jars.Select(jar => Path.GetFileNameWithoutExtension(jar.Include)));
}
