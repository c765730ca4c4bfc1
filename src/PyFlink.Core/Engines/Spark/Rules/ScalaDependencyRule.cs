using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Model.Results;

namespace PyFlink.Core.Engines.Spark.Rules;

/// <summary>
/// A library with no suffix in its name shows its Scala by the jars that it depends on, though
/// those are left out.
/// </summary>
internal sealed class ScalaDependencyRule : IRule<SparkApplication>
{
    public void Check(SparkApplication application)
    {
        var spark = application.Spark;
        var problem = Problems.JarForOtherScala;
        bool IsReported(Location line) =>
            application.Log.Reported.Any(known =>
                known.Code == problem.Code && known.Location == line
            );

        foreach (var jar in application.Project?.Results<ResolvedJar>() ?? [])
        {
            var scala = jar.Bundled ? null : new JarName(jar.ArtifactId, jar.Version).Scala;
            if (scala is not null && scala != spark.ScalaVersion && !IsReported(jar.Location))
            {
                var cause = ScalaRule.Cause($"{jar.Via}", scala, spark);
                application.Report(problem, jar.Location, cause, ScalaRule.Fix(spark));
            }
        }
    }
}
