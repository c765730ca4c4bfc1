using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Engines.Flink.Rules.Code;
using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Resolution.Connectors;
using static System.FormattableString;

namespace PyFlink.Core.Engines.Flink.Rules.Jars;

/// <summary>
/// No library is compiled for a newer Java than the runtime's. Many have a stray class for a newer Java, which they load only there.
/// So a library cannot work when most of its classes are too new, or one that Flink is sure to load: a factory, a driver, a function.
/// </summary>
internal sealed class JavaVersionCheck(Application application)
{
    /// <summary>Reading every class would take too long. A library is read further only when one of these few is too new.</summary>
    private const int FirstSample = 5;

    private const int SecondSample = 63;

    /// <summary>Without a build's report, fewer classes than this under one name may be a part of some other library.</summary>
    private const int SmallestLibrary = 3;

    public static void Run(Application application)
    {
        var check = new JavaVersionCheck(application);
        var classPath = application.ClassPath;
        var loaded = classPath
            .Providers(ProviderCheck.Matters)
            .Select(provider => provider.Class)
            .Concat(application.Code.Options.Select(NamedClassCheck.ClassOf).OfType<string>());
        var witnesses = loaded
            .Select(classPath.Find)
            .OfType<JarEntry>()
            .Where(check.IsTooNew)
            .Concat(classPath.Jars.SelectMany(check.Witnesses));
        foreach (var ofOneJar in witnesses.GroupBy(entry => entry.Artifact ?? entry.Jar.File.Name))
        {
            check.Report([.. ofOneJar]);
        }
    }

    private static bool IsBaseClass(string name) =>
        ClassFile.IsClassEntry(name)
        && !name.EndsWith("-info.class", StringComparison.Ordinal)
        && !name.StartsWith("META-INF/", StringComparison.Ordinal);

    private static List<JarEntry> Sample(LoadedJar jar, List<ZipEntry> classes, int size)
    {
        var sample = new List<JarEntry>();
        for (int i = 0, count = Math.Min(size, classes.Count); i < count; i++)
        {
            sample.Add(new(jar, classes[(int)((((2L * i) + 1) * classes.Count) / (2 * count))]));
        }

        return sample;
    }

    /// <summary>The outermost package around a class that has classes itself, or else its first three parts.</summary>
    private static string RootOf(string name, HashSet<string> packages)
    {
        var end = 0;
        for (
            var parts = 0;
            parts < 3
                && name.IndexOf('/', end) is >= 0 and var slash
                && (end == 0 || !packages.Contains(name[..end]));
            parts++
        )
        {
            end = slash + 1;
        }

        return name[..end];
    }

    private static IEnumerable<List<ZipEntry>> Libraries(LoadedJar jar)
    {
        var classes = jar.Reader.Entries.Where(entry => IsBaseClass(entry.Name)).ToList();
        if (jar.Report is { } report)
        {
            return classes
                .GroupBy(entry => report.OriginOf(entry)?.Path)
                .Select(library => library.ToList());
        }

        var packages = classes
            .Select(entry => entry.Name[..(entry.Name.LastIndexOf('/') + 1)])
            .ToHashSet();
        return classes
            .GroupBy(entry => RootOf(entry.Name, packages))
            .Select(library => library.ToList())
            .Where(library => library.Count >= Math.Min(SmallestLibrary, classes.Count));
    }

    /// <summary>One class of each library that is mostly too new.</summary>
    private IEnumerable<JarEntry> Witnesses(LoadedJar jar)
    {
        foreach (
            var library in Libraries(jar)
                .Where(library => Sample(jar, library, FirstSample).Exists(IsTooNew))
        )
        {
            var sample = Sample(jar, library, SecondSample);
            if (sample.FindAll(IsTooNew) is var tooNew && tooNew.Count * 2 > sample.Count)
            {
                yield return tooNew[0];
            }
        }
    }

    private bool IsTooNew(JarEntry entry) =>
        VersionedName.Parse(entry.Entry.Name) is null
        && entry.JavaVersion > application.Target.JavaVersion;

    private void Report(List<JarEntry> witnesses)
    {
        var (first, java) = (witnesses[0], application.Target.JavaVersion);
        var packages = witnesses
            .Select(entry => string.Join('.', entry.ClassName.Split('.').SkipLast(1).Take(3)))
            .Distinct();
        var library = first.Artifact ?? $"The jar's code in {Wording.List(packages)}";
        var known = Connector
            .WithClass(first.ClassName)
            ?.ReleaseFor(application.Engine)
            ?.Artifacts[0];
        application.Report(
            Problems.ClassesTooNew.At(
                first.Location,
                Invariant(
                    $"{library} needs Java {first.JavaVersion}, as the class {first.ClassName} shows, and the runtime has Java {java}."
                ),
                known is not null && known.ToString() != first.Artifact
                    ? $"Use {known}."
                    : Invariant(
                        $"Use a release for Java {java}, or compile it with --release {java}."
                    )
            )
        );
    }
}
