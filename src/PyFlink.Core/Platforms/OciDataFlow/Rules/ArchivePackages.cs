using PyFlink.Core.Engines.Spark.Rules;
using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Platforms.OciDataFlow.Rules;

/// <summary>Finds the Python packages in the folders of a Data Flow archive.</summary>
internal static class ArchivePackages
{
    private const string Python = "python";

    public static List<PythonPackageFiles> Group(IEnumerable<PackedFile> files)
    {
        var packages = new Dictionary<string, PythonPackageFiles>();
        var lookup = packages.GetAlternateLookup<ReadOnlySpan<char>>();
        foreach (var file in files)
        {
            var rootLength = RootLength(file.Name);
            if (rootLength == 0)
            {
                continue;
            }

            var name = Segment(file.Name, rootLength);
            var path = file.Name.AsSpan(0, rootLength + name.Length);
            if (!lookup.TryGetValue(path, out var package))
            {
                var root = file.Name[..rootLength];
                package = new(root, name.ToString(), PythonVersionOf(root));
                lookup[path] = package;
            }

            package.Files.Add(file);
        }

        return [.. packages.Values];
    }

    /// <summary>The "3.8" of <c>python/lib/python3.8/</c>, or null in any other folder.</summary>
    private static string? PythonVersionOf(string root)
    {
        var folder = root.Split('/')[2];
        return IsVersionFolder(folder) ? folder[Python.Length..] : null;
    }

    /// <summary>
    /// Both shapes count: packages directly in <c>python3.X/</c>, as Oracle's outline has them, and
    /// in its <c>site-packages/</c>.
    /// </summary>
    private static int RootLength(string name)
    {
        var length = ArchiveFolders.PythonLibraryLength(name);
        while (length > 0)
        {
            var folder = Segment(name, length);
            var isLast = length + folder.Length == name.Length;
            if (isLast || !(folder is "user" or "site-packages" || IsVersionFolder(folder)))
            {
                break;
            }

            length += folder.Length + 1;
        }

        return length;
    }

    private static ReadOnlySpan<char> Segment(string name, int start)
    {
        var slash = name.IndexOf('/', start);
        return name.AsSpan(start..(slash < 0 ? name.Length : slash));
    }

    private static bool IsVersionFolder(ReadOnlySpan<char> folder) =>
        folder.StartsWith(Python)
        && folder[Python.Length..] is ['2' or '3', '.', _, ..] version
        && !version[2..].ContainsAnyExceptInRange('0', '9');
}
