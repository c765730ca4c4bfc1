using PyFlink.Core.Analysis.Bundles;
using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Engines.Flink.Rules.Code;
using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Resolution.Connectors;

namespace PyFlink.Core.Engines.Flink.Rules.Jars;

/// <summary>
/// A library in Flink's one jar cannot work when most of its classes are too new, or one that
/// Flink is sure to load: a factory, a driver, a function.
/// </summary>
internal sealed class FlinkJavaVersionRule()
    : JavaVersionRule<Application>(sampleSize: 63, takesMiddle: true, firstLook: 5)
{
    /// <summary>Fewer classes than this under one name may be a part of another library.</summary>
    private const int SmallestLibrary = 3;

    /// <summary>How many parts of a package's name tell one library from another.</summary>
    private const int RootDepth = 3;

    protected override IEnumerable<List<ZipEntry>> LibrariesOf(LoadedJar jar)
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

    protected override void Report(Application bundle, List<ClassSample> samples)
    {
        var loaded = SurelyLoaded(bundle).Where(entry => IsTooNew(entry, bundle.Target));
        var typical = samples
            .Where(sample => sample.TooNew.Count * 2 > sample.Size)
            .Select(sample => sample.TooNew[0]);
        var byJar = loaded.Concat(typical).GroupBy(entry => entry.Artifact ?? entry.Jar.File.Name);
        foreach (var witnesses in byJar)
        {
            ReportLibrary(bundle, [.. witnesses]);
        }
    }

    private static bool IsBaseClass(string name) =>
        ClassFile.IsClassEntry(name)
        && !name.EndsWith("-info.class", StringComparison.Ordinal)
        && !name.StartsWith("META-INF/", StringComparison.Ordinal);

    /// <summary>The outermost package around a class that has classes itself.</summary>
    private static string RootOf(string name, HashSet<string> packages)
    {
        var end = 0;
        for (var depth = 0; depth < RootDepth; depth++)
        {
            var slash = name.IndexOf('/', end);
            if (slash < 0 || (end > 0 && packages.Contains(name[..end])))
            {
                break;
            }

            end = slash + 1;
        }

        return name[..end];
    }

    private static IEnumerable<JarEntry> SurelyLoaded(Application application)
    {
        var classPath = application.ClassPath;
        var listed = classPath.Providers(ProviderRule.Matters).Select(provider => provider.Class);
        var named = application.Code.Options.Select(NamedClassRule.ClassOf).OfType<string>();
        return listed.Concat(named).Select(classPath.Find).OfType<JarEntry>();
    }

    private static void ReportLibrary(Application application, List<JarEntry> witnesses)
    {
        var first = witnesses[0];
        var java = application.Target.JavaVersion;
        var packages = witnesses
            .Select(entry => entry.ClassName.Split('.').SkipLast(1).Take(RootDepth))
            .Select(parts => string.Join('.', parts));
        var library = first.Artifact ?? $"The jar's code in {Wording.List(packages.Distinct())}";
        var release = Connector.WithClass(first.ClassName)?.ReleaseFor(application.Engine);
        var known = release?.Artifacts[0].ToString();
        application.Report(
            Problems.ClassesTooNew,
            first.Location,
            $"{library} needs Java {first.JavaVersion}, as the class {first.ClassName} shows, "
                + $"and the runtime has Java {java}.",
            known is not null && known != first.Artifact
                ? $"Use {known}."
                : $"Use a release for Java {java}, or compile it with --release {java}."
        );
    }
}
