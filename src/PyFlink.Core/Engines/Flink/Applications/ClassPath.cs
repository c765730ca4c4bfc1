using PyFlink.Core.Analysis.Bundles;
using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Packaging.Shading;

namespace PyFlink.Core.Engines.Flink.Applications;

/// <summary>A provider that a service file lists.</summary>
internal sealed record Provider(string Service, string Class, LoadedJar Jar, ZipEntry File);

/// <summary>
/// The application's own Java classes: those of <c>jarfile</c>, and of other jars in the zip if the
/// code adds jars itself.
/// </summary>
internal sealed class ClassPath
{
    private readonly List<Dictionary<string, ZipEntry>> _entries = [];

    private ClassPath(List<LoadedJar> jars)
    {
        Jars = jars;
        foreach (var jar in jars)
        {
            var entries = new Dictionary<string, ZipEntry>(jar.Reader.Entries.Count);
            _entries.Add(entries);
            foreach (var entry in jar.Reader.Entries)
            {
                entries.TryAdd(entry.Name, entry);
                if (entry.Name.StartsWith("META-INF/", StringComparison.Ordinal) && !entry.IsFolder)
                {
                    entries.TryAdd(VersionedName.BaseOf(entry.Name), entry);
                    MetaInf.Add(new(jar, entry));
                }
            }
        }
    }

    public List<LoadedJar> Jars { get; }

    /// <summary>The files under <c>META-INF/</c>.</summary>
    public List<JarEntry> MetaInf { get; } = [];

    public List<JarArtifact> Artifacts => field ??= JarArtifact.ReadAll(this);

    public static ClassPath Open(Application application)
    {
        var named = application.PathsOf("jarfile");
        var addsJars = IsExtendedByCode(application);
        var jars = new List<LoadedJar>();
        foreach (var file in application.OwnFiles)
        {
            var isLoaded = named.Contains(file.Name) || (addsJars && IsJar(file));
            if (isLoaded && application.OpenArchive(file) is { } reader)
            {
                jars.Add(new(file, reader, ReportOf(file, application.Project)));
            }
        }

        return new(jars);
    }

    public static bool IsExtendedByCode(Application application) =>
        application.Code.Calls("add_jars", "add_classpaths").Count > 0
        || application.Code.Options.Exists(option =>
            option is { Kind: OptionKind.Setting, Key: "pipeline.jars" or "pipeline.classpaths" }
        );

    public static bool IsJar(PackedFile file) =>
        file.Name.EndsWith(".jar", StringComparison.OrdinalIgnoreCase);

    /// <param name="className">With dots or slashes.</param>
    public JarEntry? Find(string className)
    {
        var name = ClassFile.EntryOf(className);
        var index = _entries.FindIndex(entries => entries.ContainsKey(name));
        return index < 0 ? null : new(Jars[index], _entries[index][name]);
    }

    public bool Has(string className) => Find(className) is not null;

    /// <summary>
    /// The class under its own name, or under the one that the build's relocations gave it.
    /// </summary>
    public JarEntry? FindRelocated(string className)
    {
        var found = Find(className);
        foreach (var jar in Jars.Where(jar => jar.Report is not null))
        {
            found ??= Find(jar.Report!.Relocator.ClassName(className));
        }

        return found;
    }

    /// <summary>It is a search through all the entries.</summary>
    public IEnumerable<JarEntry> Where(Func<string, bool> name) =>
        Jars.SelectMany(jar =>
            jar.Reader.Entries.Where(entry => name(entry.Name))
                .Select(entry => new JarEntry(jar, entry))
        );

    public bool Any(Func<string, bool> name) => Where(name).Any();

    public List<Provider> Providers(string service) => Providers(each => each == service);

    /// <summary>What the service files list for the services that are wanted.</summary>
    public List<Provider> Providers(Predicate<string> wanted)
    {
        var providers = new List<Provider>();
        foreach (var file in MetaInf)
        {
            if (ServiceFile.ServiceOf(file.Entry.Name) is { } service && wanted(service))
            {
                foreach (var name in ServiceFile.Providers(file.Read()))
                {
                    providers.Add(new(service, name, file.Jar, file.Entry));
                }
            }
        }

        return providers;
    }

    private static ShadeReport? ReportOf(PackedFile file, Project? project)
    {
        var shaded = project?.Results<ShadedJar>().Find(jar => jar.Path == file.Origin);
        return shaded?.Report is null ? null : ShadeReport.Read(project!, shaded);
    }
}
