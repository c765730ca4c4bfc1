using System.Text;
using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Spark.Rules;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Platforms.OciDataFlow.Rules;

/// <summary>Packages must be in the folder of the runtime's Python, and must support it.</summary>
internal sealed class PythonVersionRule : IRule<SparkApplication>
{
    private const int MaximumHeaders = 64 << 10;

    public void Check(SparkApplication archive)
    {
        var target = archive.Target;
        var python = target.PythonVersion.ToString(2);
        var has = $"{archive.Spark.Name} has Python {python}";
        var misplaced = archive.Packages.Where(package => !package.IsFor(target));
        foreach (var other in misplaced.DistinctBy(package => package.PythonVersion))
        {
            var fitting = target.Offered.FirstOrDefault(other.IsFor);
            var alternative = fitting is null ? "" : $", or run it on {fitting.Engine.Name}";
            archive.Report(
                Problems.PackagesForOtherPython,
                other.Files[0],
                $"'{other.Root}' is for Python {other.PythonVersion}, and {has}.",
                $"Build the archive for Python {python}{alternative}."
            );
        }

        foreach (var package in archive.Packages.Where(package => package.IsFor(target)))
        {
            var isDistInfo = package.Name.EndsWith(".dist-info", StringComparison.Ordinal);
            var metadata = isDistInfo ? package.Find("METADATA") : null;

            // A build's own wheels were chosen by this very header.
            if (metadata is null || archive.Locations.ContainsKey(metadata.Origin))
            {
                continue;
            }

            var headers = Encoding.UTF8.GetString(metadata.ReadStart(MaximumHeaders));
            var required = new MetadataHeaders(headers).First("Requires-Python");
            if (
                required is not null
                && !SpecifierSet.ParseLeniently(required).AllowsPython(target.PythonVersion)
            )
            {
                var name = Path.GetFileNameWithoutExtension(package.Name);
                archive.Report(
                    Problems.PackagesForOtherPython,
                    metadata,
                    $"{name} requires Python {required}, and {has}.",
                    "Use a release of it that supports this Python."
                );
            }
        }
    }
}
