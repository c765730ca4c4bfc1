using System.Globalization;

namespace PyFlink.Core.Model.Targets;

/// <summary>The Python package that holds an engine, for running it on this machine.</summary>
/// <param name="Module">The name that it is imported by.</param>
/// <param name="CoreJar">
/// A pattern, inside it, for the jar whose name ends with its release.
/// </param>
/// <param name="Requirements">What its environment holds, the package itself first.</param>
/// <param name="Release">Its row of the engine's table of releases.</param>
internal sealed record EnginePackage(
    string Module,
    string CoreJar,
    IReadOnlyList<string> Requirements,
    IReadOnlyDictionary<string, string> Release
)
{
    /// <summary>Limits on the tools that build an sdist.</summary>
    public IReadOnlyList<string> BuildConstraints { get; init; } = [];

    public Version OldestPython => new(Release["oldest_python"]);

    public Version NewestPython => new(Release["newest_python"]);

    public int NewestJava => int.Parse(Release["newest_java"], CultureInfo.InvariantCulture);
}
