using PyFlink.Core.Analysis.Rules;

namespace PyFlink.Core.Engines.Spark.Rules;

/// <summary>What holds wherever Spark runs. A platform takes these lists into its own.</summary>
internal static class SparkRules
{
    /// <param name="platform">Its name in a message.</param>
    public static IRule<SparkApplication>[] Python(string platform) =>
        [new ForbiddenPackageRule(platform)];

    public static IRule<SparkJar>[] EachJar() =>
        [new ScalaRule(), new SparkJarRule(), new SparkJavaVersionRule()];

    /// <summary>For after the jars, since they say only what those rules have not.</summary>
    public static IRule<SparkApplication>[] Dependencies() => [new ScalaDependencyRule()];
}
