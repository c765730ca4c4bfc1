using System.Text.Json.Nodes;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Python;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Locking;

/// <summary>
/// The "python" section of the lock file. It names files, and never where they came from: each machine has its own mirror.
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

    public static WheelLock? Read(LockFile file) =>
        file.Read() is not { } section
            ? null
            : new(
                section.Text("target") ?? throw file.Damaged("its python section has no target"),
                Texts(section["requirements"]),
                section["packages"] is JsonObject packages
                    ? ReadPackages(packages, file)
                    : throw file.Damaged("its python section has no packages")
            );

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

    /// <summary>How what the project now asks for differs from what was resolved, as a clause, or null.</summary>
    public string? Difference(WheelLock wanted)
    {
        static string Some(List<string> lines) =>
            Wording.List(lines.Count > 4 ? [.. lines[..3], $"{lines.Count - 3} more"] : lines);
        return wanted.Target != Target ? $"it is for {Target}, not {wanted.Target}"
            : wanted.Requirements.Except(Requirements).ToList() is { Count: > 0 } added
                ? $"the project now requires {Some(added)}"
            : Requirements.Except(wanted.Requirements).ToList() is { Count: > 0 } removed
                ? $"the project no longer requires {Some(removed)}"
            : null;
    }

    private static List<string> Texts(JsonNode? list) =>
        [.. list.Elements().Select(element => element.Text() ?? "")];

    private static List<PinnedPackage> ReadPackages(JsonObject packages, LockFile file)
    {
        var pins = new List<PinnedPackage>();
        foreach (var (name, entry) in packages)
        {
            pins.Add(
                PackageVersion.Parse(entry.Text("version") ?? "") is { } version
                && Checksum.Of("sha256", entry.Text("sha256")) is { } hash
                && entry.Text("file") is { } fileName
                && IsFileOf(name, version, fileName)
                    ? new(name, version, fileName, hash.Hex, Texts(entry.Member("dependencies")))
                    : throw file.Damaged(
                        $"the version, file and hash of '{name}' are missing or do not agree"
                    )
            );
        }

        return pins;
    }

    private static bool IsFileOf(string name, PackageVersion version, string fileName) =>
        DistributionName.IsWheelFile(fileName)
            ? DistributionName.Parse(fileName) is { } wheel
                && wheel.Name == name
                && wheel.Version == version
            : DistributionName.IsSafe(fileName) && PackageName.IsValid(name);
}
