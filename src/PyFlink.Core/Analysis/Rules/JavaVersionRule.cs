using PyFlink.Core.Analysis.Bundles;
using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Analysis.Rules;

/// <summary>What was found among <paramref name="Size"/> classes of one library.</summary>
internal sealed record ClassSample(int Size, List<JarEntry> TooNew);

/// <summary>
/// No library is compiled for a newer Java than the runtime's. Reading every class would take too
/// long, and sound libraries have a stray one for a newer Java, so a sample decides. A subclass
/// says what a library is, and gives the findings their codes and words.
/// </summary>
/// <param name="sampleSize">A library is cut into this many runs, and a class of each read.</param>
/// <param name="takesMiddle">Whether that class is the run's middle one, or its first.</param>
/// <param name="firstLook">The size of a sample that, when it is clean, ends the matter.</param>
internal abstract class JavaVersionRule<TBundle>(
    int sampleSize,
    bool takesMiddle,
    int? firstLook = null
) : IRule<TBundle>
    where TBundle : Bundle
{
    public void Check(TBundle bundle)
    {
        var samples = new List<ClassSample>();
        foreach (var jar in bundle.Jars)
        {
            foreach (var classes in LibrariesOf(jar))
            {
                if (firstLook is not { } few || Sample(bundle, jar, classes, few).TooNew.Count > 0)
                {
                    samples.Add(Sample(bundle, jar, classes, sampleSize));
                }
            }
        }

        Report(bundle, samples.FindAll(sample => sample.TooNew.Count > 0));
    }

    /// <summary>Java passes over a multi-release jar's classes for later versions.</summary>
    protected static bool IsTooNew(JarEntry entry, Target target) =>
        VersionedName.Parse(entry.Entry.Name) is null && entry.JavaVersion > target.JavaVersion;

    /// <summary>The classes of each library in a jar.</summary>
    protected abstract IEnumerable<List<ZipEntry>> LibrariesOf(LoadedJar jar);

    /// <param name="samples">Those that have a class which is too new.</param>
    protected abstract void Report(TBundle bundle, List<ClassSample> samples);

    private ClassSample Sample(Bundle bundle, LoadedJar jar, List<ZipEntry> classes, int most)
    {
        var sample = new ClassSample(Math.Min(most, classes.Count), []);
        for (var run = 0; run < sample.Size; run++)
        {
            var halfRuns = (2L * run) + (takesMiddle ? 1 : 0);
            var index = halfRuns * classes.Count / (2 * sample.Size);
            var entry = new JarEntry(jar, classes[(int)index]);
            if (IsTooNew(entry, bundle.Target))
            {
                sample.TooNew.Add(entry);
            }
        }

        return sample;
    }
}
