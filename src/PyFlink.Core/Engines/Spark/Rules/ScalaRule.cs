using PyFlink.Core.Analysis.Rules;

namespace PyFlink.Core.Engines.Spark.Rules;

/// <summary>Code compiled with one Scala fails on another, with NoSuchMethodError.</summary>
internal sealed class ScalaRule : IRule<SparkJar>
{
    public void Check(SparkJar jar)
    {
        if (JarName.Parse(jar.Name).Scala is { } scala && scala != jar.Spark.ScalaVersion)
        {
            jar.Report(
                Problems.JarForOtherScala,
                Cause($"'{jar.Name}'", scala, jar.Spark),
                Fix(jar.Spark)
            );
        }
    }

    public static string Cause(string library, string scala, SparkEngine spark) =>
        $"{library} is built for Scala {scala}, and {spark.Name} has Scala {spark.ScalaVersion}.";

    public static string Fix(SparkEngine spark) => $"Use its build for Scala {spark.ScalaVersion}.";
}
