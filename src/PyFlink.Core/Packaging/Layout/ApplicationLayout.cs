using System.IO.Compression;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Wheels;

namespace PyFlink.Core.Packaging.Layout;

/// <summary>What an application's zip will hold, and its properties. Wheels stay open.</summary>
internal sealed class ApplicationLayout : IDisposable
{
    public const string JarName = "lib/pyflink-dependencies.jar";
    public const string DependencyFolder = "dep/";

    private readonly Project _project;
    private readonly DiagnosticLog _log;
    private readonly WheelInstallation _wheels;
    private readonly OrderedDictionary<string, PackedFile> _files = [];

    private ApplicationLayout(BuildContext context, WheelInstallation wheels)
    {
        _project = context.Project;
        _log = context.Log;
        _wheels = wheels;
    }

    /// <summary>In the zip's order.</summary>
    public IReadOnlyList<PackedFile> Files => _files.Values;

    public PropertyGroups Properties { get; private set; } = new();

    /// <param name="own">See <see cref="ProjectFiles"/>.</param>
    public static ApplicationLayout Open(
        BuildContext context,
        List<DiskFile> own,
        CancellationToken cancellation
    )
    {
        var project = context.Project;
        var entry = EntryScript.Find(project, own);
        var resolved = project.Results<ResolvedWheel>();
        var wheels = WheelInstallation.Open(resolved, project.Target, context.Log, cancellation);
        var layout = new ApplicationLayout(context, wheels);
        try
        {
            layout.Arrange(entry, own.FindAll(file => file != entry));
            return layout;
        }
        catch
        {
            layout.Dispose();
            throw;
        }
    }

    public void Dispose() => _wheels.Dispose();

    public static bool IsDependency(PackedFile file) =>
        file.Name.StartsWith(DependencyFolder, StringComparison.Ordinal);

    private void Arrange(DiskFile entry, List<DiskFile> others)
    {
        var archives = _project.Items(ItemKinds.PythonArchive).ConvertAll(ReadArchive);
        others.RemoveAll(file =>
            archives.Exists(archive => archive.Name == file.Name && archive.Path == file.Path)
        );
        var jarLevel = _project[BuildProperties.SmallestZip].Flag()
            ? CompressionLevel.SmallestSize
            : CompressionLevel.NoCompression;
        var shaded = _project.Results<ShadedJar>();
        var jars = shaded.ConvertAll(jar => new DiskFile(JarName, jar.Path, jarLevel));
        var roots = new ImportRoots(_project, entry, others);
        var copies = roots
            .CopiesForWorkers()
            .Select(file => file with { Name = DependencyFolder + file.Name });
        DiskFile[] own = [entry, .. others, .. archives, .. jars, .. copies];
        own = StrayModules.LeaveOut(own, entry, _project.Target, _log);
        var start = roots.Start?.ToFile(_project.File);
        PackedFile[] files = start is null ? [.. own] : [start, .. own];
        foreach (var file in files)
        {
            if (!_files.TryAdd(file.Name, file))
            {
                throw ProjectFiles.Clash(file.Name, _files[file.Name], file, _project.Location);
            }
        }

        AddWheels();
        var data = own.Where(file => !file.Name.EndsWith(".py", StringComparison.Ordinal));
        ProjectFiles.RefuseFilesNamedAsFolders(Files, _project.Location, suspects: data);
        if (archives.Count > 1)
        {
            _log.Report(
                Problems.SeveralPythonArchives.At(
                    _project.Items(ItemKinds.PythonArchive)[1].Location,
                    "Several archives make pyArchives a comma list. "
                        + "Flink reads one, but the service does not say that it does.",
                    "Merge them into one zip."
                )
            );
        }

        Properties = new RunOptions(
            start?.Name ?? entry.Name,
            jars.Count > 0 ? JarName : null,
            Files.Any(IsDependency) ? DependencyFolder : null,
            archives.Count > 0 ? string.Join(',', archives.Select(archive => archive.Name)) : null
        )
        {
            Entry = entry.Name,
        }.MergeWith(_project, _log);
    }

    private DiskFile ReadArchive(ProjectItem item)
    {
        var file = ProjectFiles.Of(_project, item);
        ZipReader.Open(file.Path).Dispose();
        return file with { Level = CompressionLevel.NoCompression };
    }

    private void AddWheels()
    {
        _files.EnsureCapacity(_files.Count + _wheels.Files.Count);
        foreach (var file in _wheels.Files)
        {
            var name = DependencyFolder + file.Name;
            var isNew = _files.TryAdd(name, file with { Name = name });
            if (!isNew && !_files[name].HasSameContent(file))
            {
                _log.Report(
                    Problems.FileHidesPackage.At(
                        new Location(_files[name].Origin),
                        $"This file replaces '{file.Name}' of {Path.GetFileName(file.Origin)}.",
                        "Rename it, unless it is meant as a patch."
                    )
                );
            }
        }
    }
}
