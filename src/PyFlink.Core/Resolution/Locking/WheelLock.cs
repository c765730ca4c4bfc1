using System.Text.Json.Nodes;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Python;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Locking;

/// <summary>
/// The "python" section of the lock file. It names files, and never where they came from: each
/// machine has its own mirror.
/// </summary>
/// <param name="Target">What it was resolved for.</param>
/// <param name="Requirements">What it was resolved from, sorted.</param>
/// <param name="Packages">What is bundled, sorted by name.</param>
internal sealed record WheelLock(
    string Target,
    IReadOnlyList<string> Requirements,
    IReadOnlyList<PinnedPackage> Packages
)
{
    public const string Section = "python";

    public static WheelLock? Read(LockFile file)
    {
        if (file.Read() is not { } section)
        {
            return null;
        }

        var target = section.Text("target")
            ?? throw file.Damaged("its python section has no target");
        var packages =
            section["packages"] as JsonObject
            ?? throw file.Damaged("its python section has no packages");
        return new(target, Texts(section["requirements"]), ReadPackages(packages, file));
    }

    public JsonObject ToJson()
    {
        var packages = new JsonObject();
        foreach (var package in Packages)
        {
            packages[package.Name] = new JsonObject
            {
                ["version"] = package.Version.ToString(),
                ["file"] = package.File,
                ["sha256"] = package.Sha256,
            };
            if (package.Dependencies.Count > 0)
            {
                packages[package.Name]!["dependencies"] = package.Dependencies.ToJsonArray();
            }
        }

        return new()
        {
            ["target"] = Target,
            ["requirements"] = Requirements.ToJsonArray(),
            ["packages"] = packages,
        };
    }

    /// <summary>How what is now wanted differs from this, as a clause, or null.</summary>
    public string? Difference(WheelLock wanted)
    {
        static string Some(List<string> lines) =>
            Wording.List(lines.Count > 4 ? [.. lines[..3], $"{lines.Count - 3} more"] : lines);

        if (wanted.Target != Target)
        {
            return $"it is for {Target}, not {wanted.Target}";
        }

        var added = wanted.Requirements.Except(Requirements).ToList();
        if (added.Count > 0)
        {
            return $"the project now requires {Some(added)}";
        }

        var removed = Requirements.Except(wanted.Requirements).ToList();
        return removed.Count > 0 ? $"the project no longer requires {Some(removed)}" : null;
    }

    private static List<string> Texts(JsonNode? list) =>
        [.. list.Elements().Select(element => element.Text() ?? "")];

    private static List<PinnedPackage> ReadPackages(JsonObject packages, LockFile file)
    {
        var pins = new List<PinnedPackage>();
        foreach (var (name, entry) in packages)
        {
            var version = PackageVersion.Parse(entry.Text("version") ?? "");
            var hash = Checksum.Of("sha256", entry.Text("sha256"));
            var fileName = entry.Text("file") ?? "";
            if (version is null || hash is null || !IsFileOf(name, version, fileName))
            {
                throw file.Damaged(
                    $"the version, file and hash of '{name}' are missing or do not agree"
                );
            }

            pins.Add(new(name, version, fileName, hash.Hex, Texts(entry.Member("dependencies"))));
        }

        return pins;
    }

    private static bool IsFileOf(string name, PackageVersion version, string fileName)
    {
        if (!DistributionName.IsWheelFile(fileName))
        {
            return DistributionName.IsSafe(fileName) && PackageName.IsValid(name);
        }

        var wheel = DistributionName.Parse(fileName);
        return wheel?.Name == name && wheel.Version == version;
    }
}
