using PyFlink.Core.Frontends.Studio;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Shading;
using PyFlink.Core.Platforms;
using PyFlink.Core.Resolution.Locking;

namespace PyFlink.Testing;

internal delegate Task<IReadOnlyList<ProjectItem>> Step(
    BuildContext context,
    CancellationToken cancellation
);

/// <summary>The steps of a build, each giving the items that its task would.</summary>
internal static class Steps
{
    public static Step Wheels =>
        async (context, cancellation) => Items(await WheelRestore.RunAsync(context, cancellation));

    public static Step Jars =>
        async (context, cancellation) =>
        {
            var jars = await JarRestore.RunAsync(context, cancellation);
            return Items([.. jars.Resolved, .. jars.Provided]);
        };

    public static Step Note =>
        async (context, cancellation) =>
        {
            var note = await NoteCompilation.RunAsync(context, cancellation);
            return Items([note?.Entry, note?.Scala]);
        };

    public static Step Shade =>
        async (context, cancellation) => Items(await JarShading.RunAsync(context, cancellation));

    public static Step Package =>
        async (context, cancellation) =>
        {
            await KnownPlatforms.Of(context.Project).PackageAsync(context, cancellation);
            return [];
        };

    private static List<ProjectItem> Items(IEnumerable<IStepResult?> results) =>
        [.. results.OfType<IStepResult>().Select(result => result.ToItem())];
}
