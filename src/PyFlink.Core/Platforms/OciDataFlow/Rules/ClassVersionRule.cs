using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Platforms.OciDataFlow.Rules;

/// <summary>
/// A jar's classes must load on the runtime's Java. Sound jars have a few optional ones for newer releases, so the share decides.
/// </summary>
internal static class ClassVersionRule
{
    private const int SampleSize = 128;

    public static void Check(CheckedArchive archive, PackedFile jar, ZipReader content)
    {
        var classes = content
            .Entries.Where(entry =>
                ClassFile.IsClassEntry(entry.Name)
                && VersionedName.Parse(entry.Name) is null
                && !entry.Name.EndsWith("module-info.class", StringComparison.Ordinal)
            )
            .ToList();
        var java = archive.Target.JavaVersion;
        int sampled = Math.Min(classes.Count, SampleSize),
            tooNew = 0,
            newest = 0;
        for (var i = 0; i < sampled; i++)
        {
            var entry = classes[(int)((long)i * classes.Count / sampled)];
            if (
                ClassFile.JavaVersionOf(content.ReadStart(entry, ClassFile.HeaderLength))
                    is { } needed
                && needed > java
            )
            {
                (tooNew, newest) = (tooNew + 1, Math.Max(newest, needed));
            }
        }

        var isWhole = tooNew * 2 >= sampled;
        if (tooNew > 0 && (isWhole || (tooNew > 1 && tooNew * 10 >= sampled)))
        {
            var share = isWhole ? "" : $"About {100 * tooNew / sampled}% of ";
            archive.Report(
                isWhole ? Problems.JarTooNewForSpark : Problems.JarPartlyTooNewForSpark,
                jar,
                $"{share}'{jar.Name}' is compiled for Java {newest}, and {archive.Spark.Name} has Java {java}.",
                $"Use a release of it for Java {java}, or a newer Spark version."
            );
        }
    }
}
