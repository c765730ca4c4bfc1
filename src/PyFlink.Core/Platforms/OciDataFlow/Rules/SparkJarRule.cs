using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Platforms.OciDataFlow.Rules;

/// <summary>A second copy of Spark or Scala on the class path is ignored at best.</summary>
internal static class SparkJarRule
{
    public static void Check(CheckedArchive archive, PackedFile jar)
    {
        // A resolved jar of theirs is there only because the project says Bundle="true".
        var artifact = JarName.Parse(jar.Name).Artifact;
        if (
            (
                archive.Spark.Provides("org.apache.spark", artifact)
                || archive.Spark.Provides("org.scala-lang", artifact)
            ) && !archive.ResolvedJars.Contains(jar.Origin)
        )
        {
            archive.Report(
                Problems.SparkJarInArchive,
                jar,
                $"'{jar.Name}' is part of {archive.Spark.Name}, and may clash with the runtime's copy.",
                "Leave it out of the archive."
            );
        }
    }
}
