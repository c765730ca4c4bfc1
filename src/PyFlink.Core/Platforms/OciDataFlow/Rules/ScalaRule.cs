using PyFlink.Core.Engines.Spark;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Platforms.OciDataFlow.Rules;

/// <summary>Code that was compiled with one Scala release fails on another, with NoSuchMethodError.</summary>
internal static class ScalaRule
{
    public static void Check(CheckedArchive archive, PackedFile jar)
    {
        var spark = archive.Spark;
        if (JarName.Parse(jar.Name).Scala is { } scala && scala != spark.ScalaVersion)
        {
            archive.Report(
                Problems.JarForOtherScala,
                jar,
                $"'{jar.Name}' is built for Scala {scala}, and {spark.Name} has Scala {spark.ScalaVersion}.",
                $"Use its build for Scala {spark.ScalaVersion}."
            );
        }
    }

    /// <summary>A library with no suffix in its name shows its Scala by the jars that it depends on, though those are left out.</summary>
    public static void CheckDependencies(Project project, Target target, DiagnosticLog log)
    {
        var spark = (SparkEngine)target.Engine;
        foreach (var jar in project.Results<ResolvedJar>().Where(jar => !jar.Bundled))
        {
            if (
                new JarName(jar.ArtifactId, jar.Version).Scala is { } scala
                && scala != spark.ScalaVersion
                && !log.Reported.Any(known =>
                    known.Code == Problems.JarForOtherScala.Code && known.Location == jar.Location
                )
            )
            {
                log.Report(
                    Problems.JarForOtherScala.At(
                        jar.Location,
                        $"{jar.Via} is built for Scala {scala}, and {spark.Name} has Scala {spark.ScalaVersion}.",
                        $"Use its build for Scala {spark.ScalaVersion}."
                    )
                );
            }
        }
    }
}
