using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Packaging.Layout;

/// <summary>The project's own sources and data, under the paths that they take in an archive.</summary>
internal static class ProjectFiles
{
    public static string[] Kinds => [ItemKinds.PythonFile, ItemKinds.Content];

    /// <summary>In the order of their names, each once. Libraries' files come last among the items, and give way.</summary>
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

    /// <summary>A file keeps its path in the project, unless it has a <c>Link</c>. One from outside keeps its name.</summary>
    public static DiskFile Of(Project project, ProjectItem item)
    {
        var path = project.FullPath(item.Include);
        if (!Disk.Info(path).Exists)
        {
            throw Problems.MissingFile.Exception(
                item.Location,
                $"The {item.Kind} '{item.Include}' is not a file.",
                Disk.FolderExists(path)
                    ? $"For all the files of a folder, write Include=\"{item.Include.TrimEnd('/', '\\')}/**\"."
                    : "Correct the path, or create the file."
            );
        }

        var own = project.RelativePath(path);
        var written = (
            item["Link"].Text
            ?? (EntryName.IsSafe(own) ? own : item["RecursiveDir"].Text + Path.GetFileName(path))
        ).Replace('\\', '/');
        var name = written.EndsWith('/') ? written + Path.GetFileName(path) : written;

        // macOS may spell an accent as two characters, where Python's import looks for one.
        return
            EntryName.IsSafe(name)
            && string.Join('/', name.Split('/').Where(part => part is not ("" or ".")))
                is { Length: > 0 } plain
            ? new(plain.Normalize(), path) { IsExecutable = item["Executable"].Flag() }
            : throw Problems.UnsafeEntryName.Exception(
                item.Location,
                $"The Link '{written}' is not a path inside the zip.",
                "Write a relative path without '..'."
            );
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
