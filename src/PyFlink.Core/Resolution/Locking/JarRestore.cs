using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Resolution.Maven;
using PyFlink.Core.Resolution.Maven.Poms;

namespace PyFlink.Core.Resolution.Locking;

/// <param name="Resolved">The runtime class path, in order.</param>
/// <param name="Provided">What Java sources are also compiled against, if there are any.</param>
internal sealed record RestoredJars(
    IReadOnlyList<ResolvedJar> Resolved,
    IReadOnlyList<ProvidedJar> Provided
);

/// <summary>The step that resolves, locks and fetches the project's jars.</summary>
internal static class JarRestore
{
    public static async Task<RestoredJars> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var step = LockFile.Step(context, "jars", JarLock.Section);
        var items = await step.RunForItemsAsync(RestoreAsync, cancellation);
        var resolved = items.Where(item => item.Kind == ResolvedJar.Kind).Select(ResolvedJar.From);
        var provided = items.Where(item => item.Kind == ProvidedJar.Kind).Select(ProvidedJar.From);

        var withJars = context with { Project = context.Project.With(items) };
        var api = await context.Project.Target.Engine.RestoreApiAsync(withJars, cancellation);
        return new([.. resolved], [.. provided, .. api]);
    }

    /// <summary>The full paths of the jars that sources are compiled against.</summary>
    public static List<string> CompileClassPath(Project project)
    {
        var local = project.Items(ItemKinds.JarReference).Select(jar => jar.Include);
        var resolved = project.Results<ResolvedJar>().Select(jar => jar.Path);
        var provided = project.Results<ProvidedJar>().Select(jar => jar.Path);
        return [.. local.Concat(resolved).Concat(provided).Select(project.FullPath)];
    }

    private static async Task<IReadOnlyList<ProjectItem>> RestoreAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var (project, _, log) = context;
        var file = new LockFile(project, JarLock.Section);
        var request = MavenRequest.Read(project, log);
        if (request.References.Count == 0)
        {
            file.Save(null);
            return [];
        }

        using var maven = new MavenSession(context);
        var fetcher = new JarFetcher(project, request, maven, cancellation);
        var requested = JarLock.Describe(request, project.Target);
        var locked = JarLock.Read(file);
        var difference = locked is null
            ? "it has no maven section"
            : locked.Difference(requested, request);
        if (difference is not null)
        {
            file.RequireChangeAllowed(difference);
        }

        var kept = difference is null ? await fetcher.FetchLockedAsync(locked!) : null;
        var resolution = kept ?? await fetcher.ResolveAsync(locked);
        var bundling = new JarBundling(project, request, resolution);
        ProjectItem VerifiedItem(ResolvedArtifact jar)
        {
            var via = bundling.Via(jar);
            var location = via?.Location ?? project.Location;
            var isBundled = bundling.WhyNotBundled(jar) is null;
            if (isBundled)
            {
                fetcher.Verify(jar, location);
            }

            return ResultOf(jar, via, isBundled, location).ToItem();
        }

        var jars = resolution.Artifacts.Where(each => each.Path is not null);
        var items = await Task.WhenAll(
            jars.Select(jar => Task.Run(() => VerifiedItem(jar), cancellation))
        );
        file.Save(new JarLock(requested, resolution).ToJson());
        resolution.ReportProblems(log);
        ReportOtherTypes(request, log);
        return items;
    }

    private static IStepResult ResultOf(
        ResolvedArtifact jar,
        Dependency? via,
        bool isBundled,
        Location location
    )
    {
        if (!jar.IsOnRuntimeClassPath)
        {
            return new ProvidedJar(jar.Path!, location);
        }

        var (group, id, version, type, classifier) = jar.Artifact;
        return new ResolvedJar(jar.Path!, group, id, version, location)
        {
            Classifier = classifier,
            Type = type,
            Sha256 = jar.Sha256,
            Bundled = isBundled,
            Direct = jar.NamedAs.Count > 0,
            Via = via?.Artifact.Name ?? "",
        };
    }

    private static void ReportOtherTypes(MavenRequest request, DiagnosticLog log)
    {
        foreach (var reference in request.References)
        {
            if (reference.Artifact is { IsOnClassPath: false, Type: not "pom" } artifact)
            {
                log.Report(
                    Problems.NotAJar.At(
                        reference.Location,
                        $"A {artifact.Type} is not on a class path, "
                            + $"so {artifact.Name} is not bundled.",
                        "Remove Type, or add the file to the project as Content."
                    )
                );
            }
        }
    }
}
