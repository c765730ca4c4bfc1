namespace PyFlink.Core.Platforms.OciDataFlow.Rules;

/// <summary>Oracle states that runs fail when the archive holds pyspark or py4j.</summary>
internal static class ForbiddenPackageRule
{
    public static void Check(CheckedArchive archive, List<PythonPackageFiles> packages)
    {
        foreach (var name in archive.Spark.ForbiddenPackages)
        {
            if (
                (
                    packages.Find(package =>
                        package.Name == name && package.Find("__init__.py") is not null
                    ) ?? packages.Find(package => IsDistributionOf(package.Name, name))
                ) is
                { } found
            )
            {
                archive.Report(
                    Problems.ForbiddenPackage,
                    found.Files[0],
                    $"'{found.Root}{found.Name}' is {name}. Data Flow provides it, and a second copy makes runs fail.",
                    "Leave it out of the archive."
                );
            }
        }
    }

    /// <summary>pyspark-3.5.0.dist-info and py4j-0.10.9-src.zip are; pyspark-stubs is not.</summary>
    private static bool IsDistributionOf(string fileName, string package) =>
        fileName == package + ".zip"
        || (
            fileName.Split('-') is [var name, [>= '0' and <= '9', ..], ..]
            && name.Equals(package, StringComparison.OrdinalIgnoreCase)
        );
}
