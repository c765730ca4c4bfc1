using PyFlink.Core.Analysis.Bundles;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Engines.Spark.Rules;

/// <summary>What rules know of the dependencies of a Spark application.</summary>
internal sealed class SparkApplication(
    Target target,
    IReadOnlyList<PackedFile> files,
    DiagnosticLog log,
    CancellationToken cancellation
) : Bundle(target, files, log, cancellation)
{
    public SparkEngine Spark => (SparkEngine)Target.Engine;

    public required List<PythonPackageFiles> Packages { get; init; }

    /// <summary>Those on the class path.</summary>
    public required List<PackedFile> JarFiles { get; init; }

    /// <summary>In a build, the lines that ask for the wheels and jars, by their paths.</summary>
    public Dictionary<string, Location> Locations { get; init; } = [];

    /// <summary>In a build, the paths of the jars that a repository gave.</summary>
    public HashSet<string> ResolvedJars { get; init; } = [];

    /// <summary>None: there may be hundreds, so each is a <see cref="SparkJar"/> in turn.</summary>
    public override IReadOnlyList<LoadedJar> Jars => [];

    /// <summary>A folder's loose files are one part. Another Python's packages are none.</summary>
    public override IEnumerable<BundlePart> Parts =>
        Packages
            .Where(package => package.IsFor(Target))
            .GroupBy(package => package.Files[0].Name == package.Path ? package.Root : package.Path)
            .Select(PartOf);

    /// <summary>Points at the line that asked for a file, or else at its origin.</summary>
    public void Report(Problem problem, PackedFile file, string cause, string fix) =>
        Report(problem, Locations.GetValueOrDefault(file.Origin) ?? new(file.Origin), cause, fix);

    private static BundlePart PartOf(IEnumerable<PythonPackageFiles> packages) =>
        new([.. packages.SelectMany(package => package.Files)])
        {
            MayHoldPrograms = packages.First().PythonVersion is null,
        };
}
