using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Resolution.Maven.Graph;
using PyFlink.Core.Resolution.Maven.Poms;
using PyFlink.Core.Resolution.Maven.Repositories;

namespace PyFlink.Core.Resolution.Maven;

/// <summary>Maven for one project: its repositories, settings and target's Java.</summary>
internal sealed class MavenSession : IDisposable
{
    private static readonly Dictionary<string, string> NoPins = [];

    private readonly BuildContext _context;
    private readonly TargetJvm _jvm;
    private readonly Downloader _downloader;
    private readonly Lazy<RepositoryClient> _client;

    public MavenSession(BuildContext context)
    {
        var target = context.Project.Target;
        _context = context;
        var architecture = target.Architecture == Processor.X86_64 ? "amd64" : "aarch64";
        _jvm = new(target.JavaFullVersion, architecture);
        _downloader = context.OpenDownloader(Problems.MavenDownloads);
        _client = new(() => new(context, new(context, _jvm), _downloader));
    }

    /// <summary>A POM file's effective model. Parents are looked for on disk first.</summary>
    /// <param name="importBoms">When false, no dependency is managed or validated.</param>
    public async Task<Pom> LoadPomAsync(
        string path,
        bool importBoms,
        CancellationToken cancellation
    )
    {
        var loader = new PomLoader(_client.Value, new(_client.Value, NoPins), _jvm, cancellation);
        try
        {
            var pom = await loader.ReadAsync(path);
            return importBoms ? await loader.CompleteStrictlyAsync(pom) : pom;
        }
        catch (DiagnosticException exception) when (exception.Diagnostic.Location is null)
        {
            throw new DiagnosticException(exception.Diagnostic.MovedTo(new(path)));
        }
    }

    /// <summary>The class path of some coordinates, apart from the project's own.</summary>
    /// <param name="location">The user's line that asks for them.</param>
    public async Task<IReadOnlyList<ResolvedArtifact>> FetchClassPathAsync(
        IEnumerable<Artifact> artifacts,
        Location location,
        CancellationToken cancellation
    )
    {
        var references = artifacts.Select(artifact => Dependency.On(artifact, location));
        var resolution = await ResolveAsync(new([.. references], []), pins: null, cancellation);
        var classPath = resolution.Artifacts.Where(each => each.IsOnRuntimeClassPath);
        var jars = await Task.WhenAll(classPath.Select(each => FetchAsync(each, cancellation)));
        resolution.ReportProblems(_context.Log);
        return jars;
    }

    /// <summary>Chooses the artifacts, and fetches no jar.</summary>
    /// <param name="pins">An earlier resolution's, to be kept where the request allows.</param>
    public Task<ResolvedGraph> ResolveAsync(
        MavenRequest request,
        IReadOnlyDictionary<string, string>? pins,
        CancellationToken cancellation
    ) => new Resolver(_client.Value, _jvm, cancellation).ResolveAsync(request, pins ?? NoPins);

    /// <summary>Gives the artifact its path and hash. A hash that it has must match.</summary>
    public async Task<ResolvedArtifact> FetchAsync(
        ResolvedArtifact resolved,
        CancellationToken cancellation
    )
    {
        var artifact = resolved.Artifact;
        try
        {
            if (resolved.Sha256 is { } locked)
            {
                string? FindCached() => _downloader.FindCached(locked, artifact.FileName);
                if (await Task.Run(FindCached, cancellation) is { } cached)
                {
                    return resolved with { Path = cached };
                }
            }

            var chain = resolved.Node?.Repositories ?? _client.Value.Configured;
            var file = await _client.Value.FindAsync(artifact, chain, resolved.Sha256, cancellation)
                ?? throw Missing(artifact, _client.Value.Tried(chain, artifact.IsSnapshot));
            return resolved with { Path = file.Path, Sha256 = file.Sha256 };
        }
        catch (DiagnosticException exception)
            when (resolved.Node is { } node && exception.Diagnostic.Location is null)
        {
            throw new DiagnosticException(node.Explain(exception.Diagnostic));
        }
    }

    /// <summary>Throws unless every entry of a fetched jar is sound. Each is read once.</summary>
    public void Verify(ResolvedArtifact jar, CancellationToken cancellation) =>
        _downloader.Cache.VerifyArchive(jar.Path!, jar.Sha256!, cancellation);

    public void Dispose() => _downloader.Dispose();

    public static DiagnosticException Missing(Artifact artifact, string tried) =>
        Problems.MissingArtifact.Exception(
            null,
            $"No repository has {artifact} ({artifact.FileName}).\n{tried}",
            FixForMissing(artifact)
        );

    private static string FixForMissing(Artifact artifact)
    {
        if (artifact.FileName.Contains("${", StringComparison.Ordinal))
        {
            return "No POM defines that property: "
                + "exclude the artifact, and name the one that you want in a MavenReference.";
        }

        if (artifact.Version != artifact.BaseVersion)
        {
            return "The snapshot may have been purged: run `dotnet restore --force-evaluate`.";
        }

        return RightName(artifact) is { } right
            ? $"AWS's guide has this name wrong: write {right}."
            : "Check the coordinates, add the MavenRepository that has it, or exclude it.";
    }

    private static string? RightName(Artifact artifact) =>
        artifact.Name switch
        {
            "org.apache.flink:flink-connector-aws-firehose" =>
                "flink-connector-aws-kinesis-firehose",
            "org.apache.flink:flink-sql-connector-aws-firehose" =>
                "flink-sql-connector-aws-kinesis-firehose",
            "org.apache.flink:flink-sql-connector-kinesis-streams" =>
                "flink-sql-connector-aws-kinesis-streams",
            _ => null,
        };
}
