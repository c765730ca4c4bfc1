using PyFlink.Core.Analysis.Rules;

namespace PyFlink.Core.Engines.Spark.Rules;

/// <summary>Runs fail when the archive holds its own pyspark or py4j.</summary>
internal sealed class ForbiddenPackageRule(string platform) : IRule<SparkApplication>
{
    public void Check(SparkApplication application)
    {
        var packages = application.Packages;
        foreach (var name in application.Spark.ForbiddenPackages)
        {
            var found = packages.Find(each =>
                each.Name == name && each.Find("__init__.py") is not null
            ) ?? packages.Find(each => IsDistributionOf(each.Name, name));
            if (found is not null)
            {
                application.Report(
                    Problems.ForbiddenPackage,
                    found.Files[0],
                    $"'{found.Path}' is {name}. "
                        + $"{platform} provides it, and a second copy makes runs fail.",
                    "Leave it out of the archive."
                );
            }
        }
    }

    /// <summary>
    /// pyspark-3.5.0.dist-info and py4j-0.10.9-src.zip are; pyspark-stubs is not.
    /// </summary>
    private static bool IsDistributionOf(string fileName, string package)
    {
        var parts = fileName.Split('-');
        var hasVersion = parts is [_, [>= '0' and <= '9', ..], ..];
        return fileName == package + ".zip"
            || (hasVersion && parts[0].Equals(package, StringComparison.OrdinalIgnoreCase));
    }
}
