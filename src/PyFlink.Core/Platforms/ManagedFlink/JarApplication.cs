using PyFlink.Core.Engines.Flink.Rules;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Packaging.Shading;

namespace PyFlink.Core.Platforms.ManagedFlink;

/// <summary>The last step of a Scala note's build, in place of the zip: the shaded jar is the application.</summary>
internal static class JarApplication
{
    public static Task<IReadOnlyList<ProjectItem>> RunAsync(BuildContext context, CancellationToken cancellation)
    {
        var project = context.Project;
        var inputs = project.Items(JarShading.ItemKind, "GeneratedEntry").Select(item => item.Include);
        return new IncrementalStep(context, "jar")
            .DependsOnProperties([.. Target.Properties, "TargetPath"])
            .DependsOnItems(["RunOption", "RuntimeProperty", .. ApplicationChecks.ItemKinds])
            .DependsOnFiles([.. inputs, project.FullPath(PropertyGroups.FileName)])
            .RunAsync(() => WriteAsync(context, cancellation));
    }

    private static async Task<StepResult> WriteAsync(BuildContext context, CancellationToken cancellation)
    {
        var project = context.Project;
        var properties = project.OutputPath(PropertyGroups.FileName);
        BuildOutputs.Discard(project);
        await using var jar = File.OpenRead(project.Items(JarShading.ItemKind).Single().Include);

        // The checks read the note's SQL from the script that was generated beside the Scala.
        using var layout = ApplicationLayout.Open(context, [], cancellation);
        using var checks = new ApplicationChecks(context, layout, cancellation);
        checks.CheckContent();
        checks.CheckSize(jar.Length);
        if (!context.Log.HasErrors)
        {
            JsonFile.Write(properties, new RunOptions(null, null, null, null).MergeWith(project, context.Log).ToJson());
            using var copy = new AtomicFile(project.TargetPath);
            await jar.CopyToAsync(copy.Stream, cancellation);
            copy.Commit();
        }

        return new([], [project.TargetPath, properties]);
    }
}
