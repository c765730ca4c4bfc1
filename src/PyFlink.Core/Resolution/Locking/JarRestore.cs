using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Resolution.Maven;

namespace PyFlink.Core.Resolution.Locking;

/// <summary>
/// The step that resolves, locks and fetches the project's jars. It gives a <c>ResolvedJar</c> for each jar of the runtime class
/// path, in order, and a <c>ProvidedJar</c> for each of provided scope when there is Java to compile.
/// The <see cref="FlinkApi"/> follows those.
/// </summary>
internal static class JarRestore
{
    public static async Task<IReadOnlyList<ProjectItem>> RunAsync(BuildContext context,
        CancellationToken cancellation)
    {
        var project = context.Project;
        var file = new LockFile(project, JarLock.Section);
        var jars = await file.Step(context, "jars")
            .DependsOnProperties([.. Target.Properties, "ExcludeArtifacts", "MavenSettingsFile"])
            .DependsOnItems([.. MavenRequest.ItemKinds, "MavenRepository"])
            .DependsOnValues(project.Items("MavenReference").Select(item => item.Location.ToString()))
            .DependsOnValues(FileCache.FolderOf(context), CompilesJava(project) ? "java" : null)
            .RunAsync(async () =>
            {
                var items = await RestoreAsync(context, file, cancellation);
                return new(items, items.Select(item => item.Include));
            });
        return [.. jars, .. await FlinkApi.RestoreAsync(context, jars, cancellation)];
    }

    /// <summary>Resolves anew, keeping the lock's pins and hashes, and fetches the jars.</summary>
    internal static async Task<ResolvedGraph> ResolveAsync(Job job, JarLock? locked, CancellationToken cancellation)
    {
        var fresh = await job.Maven.ResolveAsync(job.Request, locked?.Resolution.Pins, cancellation);
        return await FetchAsync(job, locked?.KeepHashes(fresh) ?? fresh, cancellation);
    }

    private static bool CompilesJava(Project project) => project.Items("JavaSource").Count > 0;

    private static async Task<List<ProjectItem>> RestoreAsync(BuildContext context, LockFile file, CancellationToken cancellation)
    {
        var (project, _, log) = context;
        var request = MavenRequest.Read(project, log);
        if (request.References.Count == 0)
        {
            file.Save(null);
            return [];
        }

        using var maven = new MavenSession(context);
        var job = new Job(project, request, maven);
        var requested = JarLock.Describe(request, Target.Read(project));
        var locked = JarLock.Read(file);
        var difference = locked is null ? "it has no maven section" : locked.Difference(requested, request);
        if (difference is not null)
        {
            file.RequireChangeAllowed(difference);
        }

        var resolution = (difference is null ? await FetchLockedAsync(job, locked!, cancellation) : null)
            ?? await ResolveAsync(job, locked, cancellation);
        var items = await ItemsAsync(job, resolution, cancellation);
        file.Save(new JarLock(requested, resolution).ToJson());
        resolution.Remarks().ToList().ForEach(log.Report);
        foreach (var odd in request.References.Where(reference => reference.Artifact is { IsOnClassPath: false, Type: not "pom" }))
        {
            log.Report(Problems.NotAJar.At(odd.Location, $"A {odd.Type} is not on a class path, so {odd.Artifact.Name} is not bundled.",
                "Remove Type, or add the file to the project as Content."));
        }

        return items;
    }

    /// <returns>Null when a jar is not in the project's repositories: the POMs may name another, and will say what needs it.</returns>
    private static async Task<ResolvedGraph?> FetchLockedAsync(Job job, JarLock locked, CancellationToken cancellation)
    {
        try
        {
            return await FetchAsync(job, locked.Resolution, cancellation);
        }
        catch (DiagnosticException exception)
            when (exception.Is(Problems.MissingArtifact) || exception.Is(Problems.MavenDownloads.Unauthorized))
        {
            return null;
        }
    }

    private static async Task<ResolvedGraph> FetchAsync(Job job, ResolvedGraph resolution, CancellationToken cancellation)
    {
        var withProvided = CompilesJava(job.Project);
        async Task<ResolvedArtifact> FetchOneAsync(ResolvedArtifact each)
        {
            try
            {
                return each.IsOnRuntimeClassPath || (withProvided && each is { Scope: Scopes.Provided, Artifact.IsOnClassPath: true })
                    ? await job.Maven.FetchAsync(each, cancellation)
                    : each;
            }
            catch (DiagnosticException exception) when (exception.Diagnostic.Location is null)
            {
                var via = new JarBundling(job.Project, job.Request, resolution).Via(each);
                throw new DiagnosticException(exception.Diagnostic with { Location = via?.Location });
            }
        }

        return resolution with { Artifacts = await Task.WhenAll(resolution.Artifacts.Select(FetchOneAsync)) };
    }

    private static async Task<List<ProjectItem>> ItemsAsync(Job job, ResolvedGraph resolution, CancellationToken cancellation)
    {
        var bundling = new JarBundling(job.Project, job.Request, resolution);
        ProjectItem ItemOf(ResolvedArtifact jar)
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

            var metadata = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase)
            {
                ["GroupId"] = jar.Artifact.Group,
                ["ArtifactId"] = jar.Artifact.Id,
                ["Version"] = jar.Artifact.Version,
                ["Classifier"] = jar.Artifact.Classifier,
                ["Type"] = jar.Artifact.Type,
                ["Sha256"] = jar.Sha256!,
                ["Bundled"] = isBundled ? "true" : "false",
                ["Direct"] = jar.NamedAs.Count > 0 ? "true" : "false",
                ["Via"] = via?.Artifact.Name ?? "",
            };
            return new(jar.IsOnRuntimeClassPath ? "ResolvedJar" : "ProvidedJar", jar.Path!, metadata, location);
        }

        return [.. await Task.WhenAll(resolution.Artifacts.Where(each => each.Path is not null)
            .Select(jar => Task.Run(() => ItemOf(jar), cancellation)))];
    }

    internal sealed record Job(Project Project, MavenRequest Request, MavenSession Maven);
}
