using System.Text;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Platforms.OciDataFlow.Rules;

/// <summary>Packages must be in the folder of the runtime's Python, and must support it.</summary>
internal static class PythonVersionRule
{
    private const int MaximumHeaders = 64 << 10;

    public static void Check(CheckedArchive archive, List<PythonPackageFiles> packages)
    {
        var python = archive.Target.PythonVersion;
        var own = python.ToString(2);
        var has = $"{archive.Spark.Name} has Python {own}";
        foreach (
            var other in packages
                .Where(package => package.PythonVersion is { } version && version != own)
                .DistinctBy(package => package.PythonVersion)
        )
        {
            var fitting = archive
                .Target.Offered.FirstOrDefault(runtime =>
                    runtime.PythonVersion.ToString(2) == other.PythonVersion
                )
                ?.Engine;
            archive.Report(
                Problems.PackagesForOtherPython,
                other.Files[0],
                $"'{other.Root}' is for Python {other.PythonVersion}, and {has}.",
                $"Build the archive for Python {own}{(fitting is null ? "" : $", or run it on {fitting.Name}")}."
            );
        }

        foreach (
            var package in packages.Where(package =>
                (package.PythonVersion ?? own) == own
                && package.Name.EndsWith(".dist-info", StringComparison.Ordinal)
            )
        )
        {
            // A build's own wheels were chosen by this very header.
            if (
                package.Find("METADATA") is { } metadata
                && !archive.Locations.ContainsKey(metadata.Origin)
                && new MetadataHeaders(
                    Encoding.UTF8.GetString(metadata.ReadStart(MaximumHeaders))
                ).First("Requires-Python")
                    is { } required
                && !SpecifierSet.ParseLeniently(required).AllowsPython(python)
            )
            {
                archive.Report(
                    Problems.PackagesForOtherPython,
                    metadata,
                    $"{Path.GetFileNameWithoutExtension(package.Name)} requires Python {required}, and {has}.",
                    "Use a release of it that supports this Python."
                );
            }
        }
    }
}
