using PyFlink.Core.Engines.Spark;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Platforms.OciDataFlow.Rules;

/// <summary>What every rule is given.</summary>
internal sealed record CheckedArchive(
    IReadOnlyList<PackedFile> Files,
    Target Target,
    DiagnosticLog Log
)
{
    /// <summary>In a build, the lines that ask for the wheels and jars, by their paths.</summary>
    public Dictionary<string, Location> Locations { get; init; } = [];

    /// <summary>In a build, the paths of the jars that a repository gave.</summary>
    public HashSet<string> ResolvedJars { get; init; } = [];

    public SparkEngine Spark => (SparkEngine)Target.Engine;

    /// <summary>Points at the line that asked for a file or, failing that, at where it comes from.</summary>
    public void Report(Problem problem, PackedFile file, string cause, string fix) =>
        Log.Report(
            problem.At(Locations.GetValueOrDefault(file.Origin) ?? new(file.Origin), cause, fix)
        );

    /// <summary>" (and 3 more files)", to follow the name of the first of several.</summary>
    public static string AndMore(int count) =>
        count switch
        {
            1 => "",
            2 => " (and 1 more file)",
            _ => $" (and {count - 1} more files)",
        };
}
