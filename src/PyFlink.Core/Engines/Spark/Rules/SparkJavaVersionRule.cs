using PyFlink.Core.Analysis.Bundles;
using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Engines.Spark.Rules;

/// <summary>
/// Each jar is one library, and the share of its classes that is too new decides.
/// </summary>
internal sealed class SparkJavaVersionRule()
    : JavaVersionRule<SparkJar>(sampleSize: 128, takesMiddle: false)
{
    protected override IEnumerable<List<ZipEntry>> LibrariesOf(LoadedJar jar) =>
        [jar.Reader.Entries.Where(entry => IsBaseClass(entry.Name)).ToList()];

    protected override void Report(SparkJar bundle, List<ClassSample> samples)
    {
        var java = bundle.Target.JavaVersion;
        foreach (var (size, tooNew) in samples)
        {
            var percent = 100 * tooNew.Count / size;
            var isWhole = percent >= 50;
            if (isWhole || (percent >= 10 && tooNew.Count > 1))
            {
                var share = isWhole ? "" : $"About {percent}% of ";
                var newest = tooNew.Max(entry => entry.JavaVersion);
                bundle.Report(
                    isWhole ? Problems.JarTooNewForSpark : Problems.JarPartlyTooNewForSpark,
                    $"{share}'{bundle.Name}' is compiled for Java {newest}, "
                        + $"and {bundle.Spark.Name} has Java {java}.",
                    $"Use a release of it for Java {java}, or a newer Spark version."
                );
            }
        }
    }

    private static bool IsBaseClass(string name) =>
        ClassFile.IsClassEntry(name)
        && VersionedName.Parse(name) is null
        && !name.EndsWith("module-info.class", StringComparison.Ordinal);
}
