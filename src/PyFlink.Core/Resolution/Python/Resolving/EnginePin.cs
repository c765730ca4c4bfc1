using PyFlink.Core.Model.Targets;
using PyFlink.Core.Resolution.Python.Inputs;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>
/// A requirement of the engine's own package tells which engine the code was written for. The
/// service chooses the patch, so only another minor version is worth a warning.
/// </summary>
internal static class EnginePin
{
    private const int MostPatches = 50;

    /// <summary>Whether it is the engine's package, or one that is released with it.</summary>
    public static bool Covers(Engine engine, RuntimePackage package) =>
        package.Version == engine.Release && package.Imports.Contains(engine.Package.Module);

    /// <returns>Whether the requirement fits the target.</returns>
    public static bool Check(UserRequirement asked, Target target, DiagnosticLog log)
    {
        var file = asked.Files is [{ IsDirect: true } named] ? named : null;
        var versions = DistributionName.Parse(file?.FileName ?? "") is { } archive
            ? SpecifierSet.Parse($"=={archive.Version}")
            : asked.Requirement.Versions;
        var engine = target.Engine;
        if (Allows(versions, engine))
        {
            return true;
        }

        var offered = target.Offered.Select(other => other.Engine).ToList();
        var property = engine.Family + "Version";
        var all = Wording.List(offered.Select(other => other.Version));
        var advice = offered.FindLast(other => Allows(versions, other)) is { } fitting
            ? $"Set <{property}>{fitting.Version}</{property}>, or require"
            : $"{property} offers only {all}: choose one, or require";
        log.Report(
            Problems.RuntimeVersionDiffers.At(
                asked.Location,
                $"The project asks for {file?.FileName ?? asked.Requirement.ToString()}, "
                    + $"but is built for {engine.Name}, whose own {asked.Name} is used instead.",
                $"{advice} {asked.Name}=={engine.Version}.*."
            )
        );
        return false;
    }

    private static bool Allows(SpecifierSet versions, Engine engine)
    {
        var (major, minor) = (engine.Number.Major, engine.Number.Minor);
        return versions.Pin is { } pin
            ? pin.Part(0) == major && pin.Part(1) == minor
            : Enumerable
                .Range(0, MostPatches)
                .Any(patch => versions.Contains(new([major, minor, patch])));
    }
}
