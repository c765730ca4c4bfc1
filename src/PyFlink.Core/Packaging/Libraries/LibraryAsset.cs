using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Packaging.Libraries;

/// <summary>One library's archive for one Flink version.</summary>
/// <param name="Name">The package's id.</param>
/// <param name="Location">Where the project references it.</param>
internal sealed record LibraryAsset(string Name, Version Flink, string Path, Location Location)
{
    /// <summary>The nearest archive of the runtime's major version that is not newer.</summary>
    public static LibraryAsset Choose(IReadOnlyList<LibraryAsset> assets, Engine engine)
    {
        if (engine.Nearest(assets, asset => asset.Flink) is { } nearest)
        {
            return nearest;
        }

        var versions = Wording.List(
            assets.Select(asset => asset.Flink).Order().Select(flink => flink.ToString())
        );
        throw Problems.LibraryNotForRuntime.Exception(
            assets[0].Location,
            $"{assets[0].Name} is built for Flink {versions}, and the project targets "
                + $"{engine.Name}. A library serves its own Flink version and later ones of the "
                + "same major version.",
            "Change FlinkVersion, or use a version of the library whose FlinkVersions include it."
        );
    }

    public DiagnosticException Damaged(string reason) =>
        Problems.DamagedLibrary.Exception(
            Location,
            $"The library {Name} at '{Path}' is damaged: {reason}.",
            "Delete its folder and restore again, or get a sound copy from its publisher."
        );
}
