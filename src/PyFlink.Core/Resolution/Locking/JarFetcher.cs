using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Resolution.Maven;

namespace PyFlink.Core.Resolution.Locking;

/// <summary>Fetches a project's jars, and puts each failure at the reference behind it.</summary>
internal sealed class JarFetcher(
    Project project,
    MavenRequest request,
    MavenSession maven,
    CancellationToken cancellation
)
{
    /// <summary>Resolves anew, keeping the lock's pins and hashes, and fetches the jars.</summary>
    public async Task<ResolvedGraph> ResolveAsync(JarLock? locked)
    {
        var fresh = await maven.ResolveAsync(request, locked?.Resolution.Pins, cancellation);
        return await FetchAsync(locked?.KeepHashes(fresh) ?? fresh);
    }

    /// <returns>
    /// Null when a jar is not in the project's repositories: the POMs may name another, and will
    /// say what needs it.
    /// </returns>
    public async Task<ResolvedGraph?> FetchLockedAsync(JarLock locked)
    {
        try
        {
            return await FetchAsync(locked.Resolution);
        }
        catch (DiagnosticException exception) when (IsMissing(exception))
        {
            return null;
        }
    }

    public void Verify(ResolvedArtifact jar, Location location)
    {
        try
        {
            maven.Verify(jar, cancellation);
        }
        catch (DiagnosticException exception)
        {
            throw new DiagnosticException(exception.Diagnostic.MovedTo(location));
        }
    }

    private static bool IsMissing(DiagnosticException exception) =>
        exception.Is(Problems.MissingArtifact)
        || exception.Is(Problems.MavenDownloads.Unauthorized);

    private async Task<ResolvedGraph> FetchAsync(ResolvedGraph resolution)
    {
        var compilesJava = project.Items(ItemKinds.JavaSource).Count > 0;
        async Task<ResolvedArtifact> FetchOneAsync(ResolvedArtifact each)
        {
            var isProvidedJar = each is { Scope: Scopes.Provided, Artifact.IsOnClassPath: true };
            var isNeeded = each.IsOnRuntimeClassPath || (compilesJava && isProvidedJar);
            try
            {
                return isNeeded ? await maven.FetchAsync(each, cancellation) : each;
            }
            catch (DiagnosticException exception) when (exception.Diagnostic.Location is null)
            {
                var via = new JarBundling(project, request, resolution).Via(each);
                var located = exception.Diagnostic with { Location = via?.Location };
                throw new DiagnosticException(located);
            }
        }

        var fetched = await Task.WhenAll(resolution.Artifacts.Select(FetchOneAsync));
        return resolution with { Artifacts = fetched };
    }
}
