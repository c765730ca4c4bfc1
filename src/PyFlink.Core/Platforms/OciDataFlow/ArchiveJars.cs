using System.IO.Compression;
using System.Security.Cryptography;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Packaging.Shading;

namespace PyFlink.Core.Platforms.OciDataFlow;

/// <summary>
/// Chooses the jars of an archive, and gives each a name of its own in the one flat folder.
/// </summary>
internal static class ArchiveJars
{
    /// <summary>
    /// The default wildcard also finds the jars of virtual environments, and of a cache or
    /// repository in the project's folder.
    /// </summary>
    public static BuildContext Sift(BuildContext context)
    {
        var project = context.Project;
        var found = new FoundFiles(project, context.Log);
        var stores = project
            .Items(ItemKinds.MavenRepository)
            .Select(item => Address.Parse(item["Url"].Text ?? "", project.Folder))
            .Where(url => url?.IsFile == true)
            .Select(url => url!.LocalPath)
            .Append(context.CacheFolder)
            .Where(store => !FoundFiles.IsWithin(project.Folder, store))
            .ToList();
        bool Belongs(string jar) =>
            !stores.Exists(store => FoundFiles.IsWithin(jar, store)) && found.BelongsToProject(jar);
        bool IsStray(ProjectItem item) =>
            item.Kind == ItemKinds.JarReference
            && item.IsDefault
            && !Belongs(project.FullPath(item.Include));

        return context with
        {
            Project = project.Without(IsStray),
        };
    }

    /// <summary>
    /// A copy of a jar under the same name is left out. Another jar under that name gains its group
    /// or folder as a prefix.
    /// </summary>
    public static List<DiskFile> Name(List<ShadeInput> jars, Project project)
    {
        // Jars are deflated already.
        var level = project[BuildProperties.SmallestZip].Flag()
            ? CompressionLevel.SmallestSize
            : CompressionLevel.NoCompression;

        // Case does not tell names apart, so that the archive also unpacks on Windows and macOS.
        var files = new OrderedDictionary<string, DiskFile>(StringComparer.OrdinalIgnoreCase);

        // A wildcard's order depends on the disk.
        string OrderOf(ShadeInput jar) => jar.IsDefault ? project.RelativePath(jar.Path) : "";
        foreach (var jar in jars.OrderBy(OrderOf, StringComparer.Ordinal))
        {
            if (!Disk.Info(jar.Path).Exists)
            {
                throw Problems.MissingFile.Exception(
                    jar.Location,
                    $"The jar '{jar.Reference?.Include ?? jar.Path}' is not a file.",
                    "Correct the path."
                );
            }

            var name = Candidates(jar, project)
                .First(name =>
                    !files.TryGetValue(name, out var holder)
                    || HaveSameContent(holder.Path, jar.Path)
                );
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
        var folder =
            jar.Reference?["Url"].Text is null && FoundFiles.IsWithin(jar.Path, project.Folder)
                ? Path.GetDirectoryName(project.RelativePath(jar.Path))
                : null;
        if ((jar.Resolved?.GroupId ?? Path.GetFileName(folder)) is { Length: > 0 } prefix)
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
        using var a = Disk.OpenRead(first);
        using var b = Disk.OpenRead(second);
        return a.Length == b.Length && SHA256.HashData(a).SequenceEqual(SHA256.HashData(b));
    }
}
