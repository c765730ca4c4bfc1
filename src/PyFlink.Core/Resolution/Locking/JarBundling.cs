using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Resolution.Maven;
using PyFlink.Core.Resolution.Maven.Poms;

namespace PyFlink.Core.Resolution.Locking;

/// <summary>Decides which jars are bundled, and which reference brings each.</summary>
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
        _request = request;
        _engine = project.Target.Engine;
        _excluded = Array.ConvertAll(excluded.List(), pattern =>
            ArtifactPattern.Parse(pattern, excluded.Location)
        );
        _byKey = resolution.Artifacts.ToDictionary(each => each.Artifact.Key);
        _reached = Reach(_ => true);
        _reachedPastRuntime = Reach(each =>
            StatedBundle(each) ?? !_engine.Provides(each.Artifact.Group, each.Artifact.Id)
        );
    }

    /// <summary>The nearest reference that leads to it, through bundled jars if it can.</summary>
    public Dependency? Via(ResolvedArtifact resolved) =>
        _reachedPastRuntime.GetValueOrDefault(resolved.Artifact.Key)
        ?? _reached.GetValueOrDefault(resolved.Artifact.Key);

    /// <returns>Null for a jar that is bundled.</returns>
    public string? WhyNotBundled(ResolvedArtifact resolved)
    {
        var (group, id, _, type, classifier) = resolved.Artifact;
        if (!resolved.IsOnRuntimeClassPath)
        {
            var isNeeded = Scopes.IsNeededAtRunTime(resolved.Scope);
            return isNeeded ? $"type {type}" : $"scope {resolved.Scope}";
        }

        if (StatedBundle(resolved) is { } bundle)
        {
            return bundle ? null : "Bundle is false";
        }

        if (_engine.Provides(group, id))
        {
            return $"{_engine.Name} provides it";
        }

        if (!_reachedPastRuntime.ContainsKey(resolved.Artifact.Key))
        {
            return "needed only by what is not bundled";
        }

        var match = Array.Find(_excluded, pattern => pattern.Matches(group, id, type, classifier));
        return match is null ? null : $"ExcludeArtifacts has {match}";
    }

    private bool? StatedBundle(ResolvedArtifact resolved) =>
        resolved.NamedAs.FirstOrDefault(_request.Bundle.ContainsKey) is { } key
            ? _request.Bundle[key]
            : null;

    /// <summary>Breadth first from the references, and only below artifacts that pass.</summary>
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
