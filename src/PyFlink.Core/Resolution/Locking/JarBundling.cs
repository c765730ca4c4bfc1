using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Resolution.Maven;
using PyFlink.Core.Resolution.Maven.Poms;

namespace PyFlink.Core.Resolution.Locking;

/// <summary>Decides which jars of the runtime class path are bundled, and which reference brings each.</summary>
internal sealed class JarBundling
{
    private readonly MavenRequest _request;
    private readonly Engine _engine;
    private readonly ArtifactPattern[] _excluded;
    private readonly Dictionary<string, ResolvedArtifact> _byKey;
    private readonly Dictionary<string, Dependency> _reached;
    private readonly Dictionary<string, Dependency> _reachedPastRuntime;

    public JarBundling(Project project, MavenRequest request, ResolvedGraph resolution)
    {
        var excluded = project[RestoreProperties.ExcludeArtifacts];
        (_request, _engine) = (request, project.Target.Engine);
        _excluded = Array.ConvertAll(excluded.List(), pattern =>
            ArtifactPattern.Parse(pattern, excluded.Location)
        );
        _byKey = resolution.Artifacts.ToDictionary(each => each.Artifact.Key);
        _reached = Reach(_ => true);
        _reachedPastRuntime = Reach(each =>
            Wish(each) ?? !_engine.Provides(each.Artifact.Group, each.Artifact.Id)
        );
    }

    /// <summary>The nearest reference that leads to the artifact, by way of bundled ones if there is such a way.</summary>
    public Dependency? Via(ResolvedArtifact resolved) =>
        _reachedPastRuntime.GetValueOrDefault(resolved.Artifact.Key)
        ?? _reached.GetValueOrDefault(resolved.Artifact.Key);

    /// <returns>Null for a jar that is bundled.</returns>
    public string? WhyNotBundled(ResolvedArtifact resolved) =>
        (resolved.Artifact, Wish(resolved)) switch
        {
            _ when !Scopes.IsNeededAtRunTime(resolved.Scope) => $"scope {resolved.Scope}",
            ({ IsOnClassPath: false } artifact, _) => $"type {artifact.Type}",
            (_, true) => null,
            (_, false) => "Bundle is false",
            var (artifact, _) when _engine.Provides(artifact.Group, artifact.Id) =>
                $"{_engine.Name} provides it",
            var (artifact, _) when !_reachedPastRuntime.ContainsKey(artifact.Key) =>
                "needed only by what is not bundled",
            var (artifact, _) => Array.Find(_excluded, pattern =>
                pattern.Matches(artifact.Group, artifact.Id, artifact.Type, artifact.Classifier)
            )
                is { } match
                ? $"ExcludeArtifacts has {match}"
                : null,
        };

    private bool? Wish(ResolvedArtifact resolved) =>
        resolved.NamedAs.FirstOrDefault(_request.Bundle.ContainsKey) is { } key
            ? _request.Bundle[key]
            : null;

    /// <summary>Goes breadth first from the references, and only below the artifacts that pass.</summary>
    private Dictionary<string, Dependency> Reach(Func<ResolvedArtifact, bool> passes)
    {
        var via = new Dictionary<string, Dependency>();
        var queue = new Queue<ResolvedArtifact>();
        void Visit(ResolvedArtifact resolved, Dependency reference)
        {
            if (via.TryAdd(resolved.Artifact.Key, reference) && passes(resolved))
            {
                queue.Enqueue(resolved);
            }
        }

        var direct = _byKey.Values.Where(each => each.NamedAs.Count > 0).ToList();
        foreach (var reference in _request.References)
        {
            direct
                .FindAll(each => each.NamedAs.Contains(reference.Artifact.Key))
                .ForEach(each => Visit(each, reference));
        }

        while (queue.TryDequeue(out var upper))
        {
            foreach (var key in upper.Needs)
            {
                Visit(_byKey[key], via[upper.Artifact.Key]);
            }
        }

        return via;
    }
}
