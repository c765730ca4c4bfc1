using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Platforms.OciDataFlow.Rules;

/// <summary>The files of one top-level package, module or metadata folder.</summary>
/// <param name="Root">The folder that it would be imported from, with its slash.</param>
internal sealed record PythonPackageFiles(string Root, string Name, List<PackedFile> Files)
{
    /// <summary>The "3.8" of <c>python/lib/python3.8/</c>, or null in any other folder.</summary>
    public string? PythonVersion =>
        Root.Split('/') is [_, _, var folder, ..] && IsVersionFolder(folder)
            ? folder["python".Length..]
            : null;

    public static List<PythonPackageFiles> Group(IEnumerable<PackedFile> files)
    {
        var packages = new Dictionary<string, PythonPackageFiles>();
        var lookup = packages.GetAlternateLookup<ReadOnlySpan<char>>();
        foreach (var file in files)
        {
            if (RootLength(file.Name) is > 0 and var root)
            {
                var path = file.Name.AsSpan(0, root + Segment(file.Name, root).Length);
                if (!lookup.TryGetValue(path, out var package))
                {
                    lookup[path] = package = new(file.Name[..root], path[root..].ToString(), []);
                }

                package.Files.Add(file);
            }
        }

        return [.. packages.Values];
    }

    public PackedFile? Find(string name) => Files.Find(file => file.Name == $"{Root}{Name}/{name}");

    /// <summary>
    /// Both shapes count: packages directly in <c>python3.X/</c>, as Oracle's outline has them, and in its <c>site-packages/</c>.
    /// </summary>
    private static int RootLength(string name)
    {
        var length = ArchiveFolders.PythonLibraryLength(name);
        while (
            length > 0
            && Segment(name, length) is var folder
            && length + folder.Length < name.Length
            && (folder is "user" or "site-packages" || IsVersionFolder(folder))
        )
        {
            length += folder.Length + 1;
        }

        return length;
    }

    private static ReadOnlySpan<char> Segment(string name, int start) =>
        name.AsSpan(start..(name.IndexOf('/', start) is >= 0 and var end ? end : name.Length));

    private static bool IsVersionFolder(ReadOnlySpan<char> folder) =>
        folder.StartsWith("python")
        && folder["python".Length..] is ['2' or '3', '.', _, ..] version
        && !version[2..].ContainsAnyExceptInRange('0', '9');
}
