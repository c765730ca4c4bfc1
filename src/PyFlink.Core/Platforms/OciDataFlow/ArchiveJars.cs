using System.IO.Compression;
using System.Security.Cryptography;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Packaging.Shading;

namespace PyFlink.Core.Platforms.OciDataFlow;

/// <summary>Chooses the jars of an archive, and gives each a name of its own in the one flat folder.</summary>
internal static class ArchiveJars
{
    /// <summary>
    /// The default wildcard also finds the jars of virtual environments, and of a cache or repository in the project's folder.
    /// </summary>
    public static List<ShadeInput> Find(BuildContext context)
    {
        var project = context.Project;
        var found = new FoundFiles(project, context.Log);
        var stores = project.Items("MavenRepository").Select(item => Address.Parse(item["Url"].Text ?? "", project.Folder))
            .Where(url => url?.IsFile == true).Select(url => url!.LocalPath).Append(FileCache.FolderOf(context))
            .Where(store => !FoundFiles.IsWithin(project.Folder, store)).ToList();
        return ShadeInput.ReadAll(project).FindAll(jar =>
            !jar.Item["IsDefault"].Flag()
                || (!stores.Exists(store => FoundFiles.IsWithin(jar.Path, store)) && found.BelongsToProject(jar.Path)));
    }

    /// <summary>
    /// A copy of a jar under the same name is left out. Another jar under that name gains its group or folder as a prefix.
    /// </summary>
    public static List<DiskFile> Name(List<ShadeInput> jars, Project project)
    {
        // Jars are deflated already.
        var level = project["SmallestZip"].Flag() ? CompressionLevel.SmallestSize : CompressionLevel.NoCompression;

        // Case does not tell names apart, so that the archive also unpacks on Windows and macOS.
        var files = new OrderedDictionary<string, DiskFile>(StringComparer.OrdinalIgnoreCase);

        // A wildcard's order depends on the disk.
        foreach (var jar in jars.OrderBy(jar => jar.Item["IsDefault"].Flag() ? project.RelativePath(jar.Path) : "", StringComparer.Ordinal))
        {
            if (!FileState.Resolve(jar.Path).Exists)
            {
                throw Problems.MissingFile.Exception(jar.Location, $"The jar '{jar.Item.Include}' is not a file.", "Correct the path.");
            }

            var name = Candidates(jar, project)
                .First(name => !files.TryGetValue(name, out var holder) || HaveSameContent(holder.Path, jar.Path));
            files.TryAdd(name, new(ArchiveFolders.Java + name, jar.Path, level));
        }

        return [.. files.Values.OrderBy(file => file.Name, StringComparer.Ordinal)];
    }

    private static IEnumerable<string> Candidates(ShadeInput jar, Project project)
    {
        var name = (jar.IsCompiled ? project.Name : Path.GetFileName(jar.Path)).Normalize();
        name = (ArchiveFolders.IsJar(name) ? name[..^".jar".Length] : name) + ".jar";
        yield return name;

        // Nothing of this machine may show, so only a folder inside the project will do.
        var folder = jar.Item["Url"].Text is null && FoundFiles.IsWithin(jar.Path, project.Folder)
            ? Path.GetDirectoryName(project.RelativePath(jar.Path))
            : null;
        if ((jar.IsResolved ? jar.Item["GroupId"].Text : Path.GetFileName(folder)) is { Length: > 0 } prefix)
        {
            yield return $"{prefix.Normalize()}-{name}";
        }

        for (var number = 2; ; number++)
        {
            yield return FormattableString.Invariant($"{number}-{name}");
        }
    }

    private static bool HaveSameContent(string first, string second)
    {
        using FileStream a = File.OpenRead(first), b = File.OpenRead(second);
        return a.Length == b.Length && SHA256.HashData(a).SequenceEqual(SHA256.HashData(b));
    }
}
