using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Packaging.Layout;

/// <summary>The project's sources and data, under their paths in an archive.</summary>
internal static class ProjectFiles
{
    public static string[] Kinds => [ItemKinds.PythonFile, ItemKinds.Content];

    /// <summary>By name, each once. Libraries' files come last, and give way.</summary>
    /// <param name="project">As <see cref="FoundFiles.Sift"/> leaves it.</param>
    public static List<DiskFile> Read(Project project, DiagnosticLog log)
    {
        var files = new SortedDictionary<string, DiskFile>(StringComparer.Ordinal);
        foreach (var item in project.Items(Kinds))
        {
            var file = Of(project, item);
            if (files.TryAdd(file.Name, file) || files[file.Name].Path == file.Path)
            {
                continue;
            }

            if (!item.IsImplicit)
            {
                throw Clash(file.Name, files[file.Name], file, item.Location);
            }

            if (!files[file.Name].HasSameContent(file))
            {
                log.Report(
                    Problems.LibraryFileReplaced.At(
                        new Location(files[file.Name].Path),
                        $"This file replaces '{file.Name}' of the library {item["Library"].Text}.",
                        "Rename it, unless it is meant as a patch."
                    )
                );
            }
        }

        return [.. files.Values];
    }

    /// <summary>At its <c>Link</c>, its path in the project or, from outside, its name.</summary>
    public static DiskFile Of(Project project, ProjectItem item)
    {
        var path = project.FullPath(item.Include);
        if (!Disk.Info(path).Exists)
        {
            throw Problems.MissingFile.Exception(
                item.Location,
                $"The {item.Kind} '{item.Include}' is not a file.",
                Disk.FolderExists(path)
                    ? "For all the files of a folder, "
                        + $"write Include=\"{item.Include.TrimEnd('/', '\\')}/**\"."
                    : "Correct the path, or create the file."
            );
        }

        var own = project.RelativePath(path);
        var unlinked = EntryName.IsSafe(own)
            ? own
            : item["RecursiveDir"].Text + Path.GetFileName(path);
        var written = (item["Link"].Text ?? unlinked).Replace('\\', '/');
        var name = written.EndsWith('/') ? written + Path.GetFileName(path) : written;
        var plain = string.Join('/', name.Split('/').Where(part => part is not ("" or ".")));
        if (!EntryName.IsSafe(name) || plain.Length == 0)
        {
            throw Problems.UnsafeEntryName.Exception(
                item.Location,
                $"The Link '{written}' is not a path inside the zip.",
                "Write a relative path without '..'."
            );
        }

        // macOS may spell an accent as two characters, where Python's import looks for one.
        return new(plain.Normalize(), path) { IsExecutable = item["Executable"].Flag() };
    }

    /// <summary>A zip with a file <c>lib</c> and a folder <c>lib/</c> cannot be unpacked.</summary>
    /// <param name="suspects">The files whose names are checked, if not all of them.</param>
    public static void RefuseFilesNamedAsFolders(
        IReadOnlyList<PackedFile> files,
        Location location,
        IEnumerable<PackedFile>? suspects = null
    )
    {
        static string FolderOf(string name) => name[..Math.Max(name.LastIndexOf('/'), 0)];

        var firstInside = new Dictionary<string, PackedFile>();
        foreach (var file in files)
        {
            // The folders above a known one are known too.
            var folder = FolderOf(file.Name);
            while (folder.Length > 0 && firstInside.TryAdd(folder, file))
            {
                folder = FolderOf(folder);
            }
        }

        foreach (var file in suspects ?? files)
        {
            if (firstInside.TryGetValue(file.Name, out var inside))
            {
                throw Clash(file.Name, file, inside, location);
            }
        }
    }

    public static DiagnosticException Clash(
        string name,
        PackedFile first,
        PackedFile second,
        Location location
    ) =>
        Problems.ClashingFiles.Exception(
            location,
            $"'{first.Origin}' and '{second.Origin}' would both be '{name}' in the zip.",
            "Give one of them another Link, or remove it."
        );
}
