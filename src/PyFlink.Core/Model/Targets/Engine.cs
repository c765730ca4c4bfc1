using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Model.Targets;

/// <summary>A Python package that comes with the engine.</summary>
/// <param name="Owned">
/// The engine works only with this very version, so it is never bundled.
/// </param>
/// <param name="Range">What the owned packages require of it, as a specifier, or null.</param>
internal sealed record RuntimePackage(
    string Name,
    string Version,
    bool Owned,
    string? Range,
    IReadOnlyList<string> Imports
);

/// <summary>One release of Flink or Spark, as far as a build needs to know it.</summary>
/// <param name="release">With three parts.</param>
internal abstract class Engine(string release)
{
    /// <summary>"Flink" or "Spark".</summary>
    public abstract string Family { get; }

    public string Release => release;

    /// <summary>Major and minor.</summary>
    public Version Number { get; } = new(release[..release.LastIndexOf('.')]);

    /// <summary>As a project writes it: 1.20 or 3.5.0.</summary>
    public abstract string Version { get; }

    /// <summary>For messages: "Flink 1.20".</summary>
    public string Name => $"{Family} {Version}";

    public abstract EnginePackage Package { get; }

    public virtual IReadOnlyList<RuntimePackage> PythonPackages => [];

    /// <summary>
    /// Packages that no application may ask for. As dependencies they are left out.
    /// </summary>
    public virtual IReadOnlyList<string> ForbiddenPackages => [];

    /// <summary>The connectors and formats that need no jar.</summary>
    public virtual IEnumerable<string> BuiltInConnectors => [];

    /// <summary>Whether the engine has an artifact's classes, at any version.</summary>
    public abstract bool Provides(string group, string artifact);

    /// <summary>
    /// The rule by which an entry must stay out of the fat jar, as a message names it.
    /// </summary>
    public virtual string? RuleAgainst(string entryName) => null;

    /// <summary>
    /// Of things that are each built for a Flink version, the nearest that runs here.
    /// </summary>
    public virtual T? Nearest<T>(IEnumerable<T> candidates, Func<T, Version> builtFor)
        where T : class => null;

    /// <summary>The engine's own API, if the project's Java sources need it.</summary>
    public virtual Task<IReadOnlyList<ProvidedJar>> RestoreApiAsync(
        BuildContext context,
        CancellationToken cancellation
    ) => Task.FromResult<IReadOnlyList<ProvidedJar>>([]);

    /// <summary>Each build reads its own, and a Flink stays warm only for an equal one.</summary>
    public override bool Equals(object? obj) =>
        obj is Engine other && other.Name == Name && other.Release == Release;

    public override int GetHashCode() => HashCode.Combine(Name, Release);
}
