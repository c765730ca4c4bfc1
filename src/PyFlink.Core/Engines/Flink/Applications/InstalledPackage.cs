using System.Text;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Engines.Flink.Applications;

/// <summary>A Python package in the zip that someone else wrote.</summary>
/// <param name="Name">Normalised.</param>
/// <param name="Location">The line that asks for it, or its folder in a zip that was made by hand.</param>
internal sealed record InstalledPackage(
    string Name,
    string Version,
    Location Location,
    List<PackedFile> Files
)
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
            packages[wheel.Path] = new(
                PackageName.Normalize(wheel.Name),
                wheel.Version,
                wheel.Location,
                []
            );
        }

        foreach (var file in files)
        {
            packages.GetValueOrDefault(file.Origin)?.Files.Add(file);
        }

        return [.. packages.Values];
    }

    /// <summary>Those that pip installed. Each has the folders that its RECORD names or, failing that, the one of its own name.</summary>
    public static List<InstalledPackage> FromRecords(Application application)
    {
        var packages = new List<InstalledPackage>();
        var owners = new Dictionary<string, InstalledPackage>();
        var folders = application
            .Files.Where(file => file.Name.Contains(DistInfo, StringComparison.Ordinal))
            .Select(file =>
                file.Name[
                    ..(file.Name.IndexOf(DistInfo, StringComparison.Ordinal) + DistInfo.Length - 1)
                ]
            )
            .Distinct();
        foreach (var folder in folders)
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
            foreach (
                var name in lines
                    .Select(line => line.Split(',')[0])
                    .Concat([parts[0], parts[0] + ".py", folder[root.Length..]])
            )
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

    private static InstalledPackage? OwnerOf(
        string name,
        Dictionary<string, InstalledPackage> owners
    )
    {
        for (var end = name.Length; end > 0; end = name.LastIndexOf('/', end - 1))
        {
            if (
                owners
                    .GetAlternateLookup<ReadOnlySpan<char>>()
                    .TryGetValue(name.AsSpan(0, end), out var owner)
            )
            {
                return owner;
            }
        }

        return null;
    }
}
