using System.Text;
using PyFlink.Core.Analysis.Bundles;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Engines.Flink.Applications;

/// <summary>A Python package in the zip that someone else wrote.</summary>
/// <param name="Name">Normalised.</param>
/// <param name="Location">
/// The line that asks for it, or its folder in a zip that was made by hand.
/// </param>
internal sealed record InstalledPackage(
    string Name,
    string Version,
    Location Location,
    List<PackedFile> Files
) : BundlePart(Files)
{
    private const string DistInfo = ".dist-info/";

    /// <summary>Those of a build, whose files still lie in their wheels.</summary>
    public static List<InstalledPackage> FromWheels(
        List<ResolvedWheel> wheels,
        IReadOnlyList<PackedFile> files
    )
    {
        var packages = new Dictionary<string, InstalledPackage>();
        foreach (var wheel in wheels)
        {
            var name = PackageName.Normalize(wheel.Name);
            packages[wheel.Path] = new(name, wheel.Version, wheel.Location, []);
        }

        foreach (var file in files)
        {
            packages.GetValueOrDefault(file.Origin)?.Files.Add(file);
        }

        return [.. packages.Values];
    }

    /// <summary>
    /// Those that pip installed. Each has the folders that its RECORD names or, failing that, the
    /// one of its own name.
    /// </summary>
    public static List<InstalledPackage> FromRecords(Application application)
    {
        var packages = new List<InstalledPackage>();
        var owners = new Dictionary<string, InstalledPackage>();
        foreach (var folder in application.Files.Select(DistInfoOf).OfType<string>().Distinct())
        {
            var root = folder[..(folder.LastIndexOf('/') + 1)];
            var parts = folder[root.Length..^(DistInfo.Length - 1)].Split('-', 2);
            var package = new InstalledPackage(
                PackageName.Normalize(parts[0]),
                parts is [_, var version] ? version : "",
                new($"{application.Location.File}/{folder}"),
                []
            );
            packages.Add(package);
            var lines = application.Find(folder + "/RECORD") is { } record
                ? TextFile.Lines(Encoding.UTF8.GetString(application.Read(record)))
                : [];
            var recorded = lines.Select(line => line.Split(',')[0]);
            string[] usual = [parts[0], parts[0] + ".py", folder[root.Length..]];
            foreach (var name in recorded.Concat(usual))
            {
                owners.TryAdd(root + name, package);
                owners.TryAdd(root + name.Split('/')[0], package);
            }
        }

        foreach (var file in application.Files)
        {
            OwnerOf(file.Name, owners)?.Files.Add(file);
        }

        return packages;
    }

    /// <summary>The metadata folder that a file is in, without its last slash, or null.</summary>
    private static string? DistInfoOf(PackedFile file)
    {
        var at = file.Name.IndexOf(DistInfo, StringComparison.Ordinal);
        return at < 0 ? null : file.Name[..(at + DistInfo.Length - 1)];
    }

    private static InstalledPackage? OwnerOf(
        string name,
        Dictionary<string, InstalledPackage> owners
    )
    {
        var lookup = owners.GetAlternateLookup<ReadOnlySpan<char>>();
        for (var end = name.Length; end > 0; end = name.LastIndexOf('/', end - 1))
        {
            if (lookup.TryGetValue(name.AsSpan(0, end), out var owner))
            {
                return owner;
            }
        }

        return null;
    }
}
