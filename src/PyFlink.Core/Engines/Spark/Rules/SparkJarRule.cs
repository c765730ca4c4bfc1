using PyFlink.Core.Analysis.Rules;

namespace PyFlink.Core.Engines.Spark.Rules;

/// <summary>A second copy of Spark or Scala on the class path is ignored at best.</summary>
internal sealed class SparkJarRule : IRule<SparkJar>
{
    public void Check(SparkJar jar)
    {
        var artifact = JarName.Parse(jar.Name).Artifact;
        var isProvided =
            jar.Spark.Provides("org.apache.spark", artifact)
            || jar.Spark.Provides("org.scala-lang", artifact);

        // A resolved jar of theirs is there only because the project says Bundle="true".
        if (isProvided && !jar.IsResolved)
        {
            jar.Report(
                Problems.SparkJarInArchive,
                $"'{jar.Name}' is part of {jar.Spark.Name}, and may clash with the runtime's copy.",
                "Leave it out of the archive."
            );
        }
    }
}
