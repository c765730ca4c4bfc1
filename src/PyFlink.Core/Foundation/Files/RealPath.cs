namespace PyFlink.Core.Foundation.Files;

/// <summary>.NET follows a link only at the end of a path. This follows those within it.</summary>
internal static class RealPath
{
    private const int MaximumLinks = 40;

    /// <summary>Where the path leads, whether or not a file is there. Null for a loop.</summary>
    public static string? Of(string fullPath)
    {
        var current = "";
        var ahead = new Stack<string>();
        var links = 0;
        Follow(fullPath);
        while (ahead.TryPop(out var segment))
        {
            var next = Path.GetFullPath(segment, current);
            if (new FileInfo(next).LinkTarget is not { } target)
            {
                current = next;
            }
            else if (++links <= MaximumLinks)
            {
                Follow(target);
            }
            else
            {
                return null;
            }
        }

        return current;

        void Follow(string path)
        {
            var root = Path.GetPathRoot(path) ?? "";
            current = root.Length > 0 ? root : current;
            var segments = path[root.Length..]
                .Split(['/', Path.DirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries);
            Array.Reverse(segments);
            Array.ForEach(segments, ahead.Push);
        }
    }
}
