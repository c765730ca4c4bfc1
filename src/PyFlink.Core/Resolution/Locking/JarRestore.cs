using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Resolution.Maven;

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

    /// <summary>The full paths of the jars that the project's sources are compiled against.</summary>
    public static List<string> CompileClassPath(Project project)
    {
        var local = project.Items(ItemKinds.JarReference).Select(jar => jar.Include);
        var resolved = project.Results<ResolvedJar>().Select(jar => jar.Path);
        var provided = project.Results<ProvidedJar>().Select(jar => jar.Path);
        return [.. local.Concat(resolved).Concat(provided).Select(project.FullPath)];
    }

    /// <summary>Resolves anew, keeping the lock's pins and hashes, and fetches the jars.</summary>
    internal static async Task<ResolvedGraph> ResolveAsync(
        Job job,
        JarLock? locked,
        CancellationToken cancellation
    )
    {
        var fresh = await job.Maven.ResolveAsync(
            job.Request,
            locked?.Resolution.Pins,
            cancellation
        );
        return await FetchAsync(job, locked?.KeepHashes(fresh) ?? fresh, cancellation);
    }

    private static bool CompilesJava(Project project) =>
        project.Items(ItemKinds.JavaSource).Count > 0;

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
        var job = new Job(project, request, maven);
        var requested = JarLock.Describe(request, project.Target);
        var locked = JarLock.Read(file);
        var difference = locked is null
            ? "it has no maven section"
            : locked.Difference(requested, request);
        if (difference is not null)
        {
            file.RequireChangeAllowed(difference);
        }

        var resolution = (
            difference is null ? await FetchLockedAsync(job, locked!, cancellation) : null
        ) ?? await ResolveAsync(job, locked, cancellation);
        var items = await ItemsAsync(job, resolution, cancellation);
        file.Save(new JarLock(requested, resolution).ToJson());
        resolution.Remarks().ToList().ForEach(log.Report);
        foreach (
            var odd in request.References.Where(reference =>
                reference.Artifact is { IsOnClassPath: false, Type: not "pom" }
            )
        )
        {
            log.Report(
                Problems.NotAJar.At(
                    odd.Location,
                    $"A {odd.Type} is not on a class path, so {odd.Artifact.Name} is not bundled.",
                    "Remove Type, or add the file to the project as Content."
                )
            );
        }

        return items;
    }

    /// <returns>Null when a jar is not in the project's repositories: the POMs may name another, and will say what needs it.</returns>
    private static async Task<ResolvedGraph?> FetchLockedAsync(
        Job job,
        JarLock locked,
        CancellationToken cancellation
    )
    {
        try
        {
            return await FetchAsync(job, locked.Resolution, cancellation);
        }
        catch (DiagnosticException exception)
            when (exception.Is(Problems.MissingArtifact)
                || exception.Is(Problems.MavenDownloads.Unauthorized)
            )
        {
            return null;
        }
    }

    private static async Task<ResolvedGraph> FetchAsync(
        Job job,
        ResolvedGraph resolution,
        CancellationToken cancellation
    )
    {
        var withProvided = CompilesJava(job.Project);
        async Task<ResolvedArtifact> FetchOneAsync(ResolvedArtifact each)
        {
            try
            {
                return
                    each.IsOnRuntimeClassPath
                    || (
                        withProvided
                        && each is { Scope: Scopes.Provided, Artifact.IsOnClassPath: true }
                    )
                    ? await job.Maven.FetchAsync(each, cancellation)
                    : each;
            }
            catch (DiagnosticException exception) when (exception.Diagnostic.Location is null)
            {
                var via = new JarBundling(job.Project, job.Request, resolution).Via(each);
                throw new DiagnosticException(
                    exception.Diagnostic with
                    {
                        Location = via?.Location,
                    }
                );
            }
        }

        return resolution with
        {
            Artifacts = await Task.WhenAll(resolution.Artifacts.Select(FetchOneAsync)),
        };
    }

    private static async Task<List<ProjectItem>> ItemsAsync(
        Job job,
        ResolvedGraph resolution,
        CancellationToken cancellation
    )
    {
        var bundling = new JarBundling(job.Project, job.Request, resolution);
        IStepResult ResultOf(ResolvedArtifact jar)
        {
            var via = bundling.Via(jar);
            var location = via?.Location ?? job.Project.Location;
            var isBundled = bundling.WhyNotBundled(jar) is null;
            try
            {
                if (isBundled)
                {
                    job.Maven.Verify(jar, cancellation);
                }
            }
            catch (DiagnosticException exception)
            {
                throw new DiagnosticException(exception.Diagnostic.MovedTo(location));
            }

            var artifact = jar.Artifact;
            if (!jar.IsOnRuntimeClassPath)
            {
                return new ProvidedJar(jar.Path!, location);
            }

            return new ResolvedJar(
                jar.Path!,
                artifact.Group,
                artifact.Id,
                artifact.Version,
                location
            )
            {
                Classifier = artifact.Classifier,
                Type = artifact.Type,
                Sha256 = jar.Sha256,
                Bundled = isBundled,
                Direct = jar.NamedAs.Count > 0,
                Via = via?.Artifact.Name ?? "",
            };
        }

        return
        [
            .. await Task.WhenAll(
                resolution
                    .Artifacts.Where(each => each.Path is not null)
                    .Select(jar => Task.Run(() => ResultOf(jar).ToItem(), cancellation))
            ),
        ];
    }

    internal sealed record Job(Project Project, MavenRequest Request, MavenSession Maven);
}
