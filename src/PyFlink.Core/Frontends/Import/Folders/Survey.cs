using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Frontends.Import.Folders;

/// <summary>
/// The files of a folder that people wrote or committed. Paths start there and have forward
/// slashes. A folder's ends in one, except for the root's, which is empty.
/// </summary>
internal sealed class Survey
{
    private const int MaximumTextBytes = 8 << 20;

    private static readonly string[] Generated = DataTable.Words(
        "node_modules site-packages __pycache__ target obj cdk.out bin/*Debug bin/*Release "
            + "build/lib build/libs gradle/wrapper"
    );

    private readonly DiagnosticLog _log;
    private readonly Dictionary<string, string> _texts = [];

    public Survey(string root, DiagnosticLog log)
    {
        Root = root;
        _log = log;
        Walk("");
    }

    public string Root { get; }

    public SortedSet<string> Files { get; } = new(StringComparer.Ordinal);

    /// <summary>The <c>.dist-info</c> folders that <c>pip install --target</c> has left.</summary>
    public List<string> Installed { get; } = [];

    public static string FolderOf(string path) => path[..(path.TrimEnd('/').LastIndexOf('/') + 1)];

    /// <summary>The folders that hold a path, innermost first.</summary>
    public static IEnumerable<string> Above(string path)
    {
        while (path.Length > 0)
        {
            path = FolderOf(path);
            yield return path;
        }
    }

    public static bool IsIn(string path, string folder) =>
        path.StartsWith(folder, StringComparison.Ordinal);

    /// <summary>
    /// The file that a path in a container or a zip stands for: the one that ends most like it and,
    /// of those, is nearest to the file that names it.
    /// </summary>
    public static string? Match(string written, string namedIn, IEnumerable<string> files)
    {
        var wanted = written.Split('/', '\\').Reverse().ToList();
        int Likeness(string file) =>
            file.Split('/').Reverse().Zip(wanted).TakeWhile(two => two.First == two.Second).Count();

        return files
            .Where(file => Path.GetFileName(file) == wanted[0])
            .OrderByDescending(Likeness)
            .ThenByDescending(file => Nearness(file, namedIn))
            .ThenBy(file => file.Length)
            .FirstOrDefault();
    }

    /// <summary>How many folders two paths share.</summary>
    public static int Nearness(string one, string other) =>
        Above(one).Count(folder => IsIn(other, folder));

    public string FullPath(string path) =>
        Path.TrimEndingDirectorySeparator(Path.GetFullPath(Path.Join(Root, path)));

    public string PathOf(string fullPath) =>
        Path.GetRelativePath(Root, fullPath).Replace('\\', '/');

    /// <summary>The files whose names fit any of some wildcards, whatever the case.</summary>
    public List<string> Named(params string[] patterns)
    {
        bool Fits(string name) => Array.Exists(patterns, each => Wildcard.IsMatch(each, name));
        return [.. Files.Where(file => Fits(Path.GetFileName(file).ToLowerInvariant()))];
    }

    /// <summary>Empty for a file that cannot be read.</summary>
    public string Text(string file)
    {
        if (!_texts.TryGetValue(file, out var text))
        {
            text = Read(file, ReadText)?.ReplaceLineEndings("\n") ?? "";
            _texts[file] = text;
        }

        return text;
    }

    public Location Locate(string file, int offset) =>
        new(FullPath(file), Text(file).AsSpan(0, offset).Count('\n') + 1);

    /// <summary>Null for a file that is empty, as a pipe also is, or that cannot be read.</summary>
    public T? Read<T>(string file, Func<string, T> read)
        where T : class
    {
        try
        {
            return Disk.Info(FullPath(file)).Length == 0 ? null : read(FullPath(file));
        }
        catch (Exception exception) when (IsUnreadable(exception))
        {
            ReportUnreadable(file);
            return null;
        }
    }

    private static bool IsUnreadable(Exception exception) =>
        exception is DiagnosticException or IOException or UnauthorizedAccessException;

    /// <summary>What matters is in ASCII, so a comment in a code page does no harm.</summary>
    private static string ReadText(string path)
    {
        if (Disk.Info(path).Length > MaximumTextBytes)
        {
            throw new IOException();
        }

        var bytes = Disk.ReadBytes(path);
        var text = TextFile.DetectEncoding(bytes) is null
            ? System.Text.Encoding.UTF8.GetString(bytes)
            : TextFile.Decode(bytes, path);
        return text.Contains('\0') ? throw new IOException() : text;
    }

    /// <summary>The reader's own message is left out, since it may quote the file.</summary>
    private void ReportUnreadable(string path) =>
        _log.Report(
            Problems.NotImported.At(
                new(FullPath(path)),
                "This cannot be read, and was passed over.",
                "If a job needs what it says, add that to the project."
            )
        );

    private void Walk(string folder)
    {
        List<FileSystemInfo> entries;
        try
        {
            var all = new DirectoryInfo(FullPath(folder)).GetFileSystemInfos();
            entries = [.. all.OrderBy(entry => entry.Name, StringComparer.Ordinal)];
        }
        catch (Exception exception) when (IsUnreadable(exception))
        {
            ReportUnreadable(folder);
            return;
        }

        var installed = entries.FindAll(entry => entry.Extension == ".dist-info");
        Installed.AddRange(installed.Select(entry => folder + entry.Name));
        if (installed.Count > 0 && folder.Length > 0)
        {
            return;
        }

        foreach (var entry in entries.Where(entry => entry.Name[0] != '.'))
        {
            if (entry is FileInfo)
            {
                Files.Add(folder + entry.Name);
            }
            else if (!IsMade(entry, folder + entry.Name))
            {
                Walk($"{folder}{entry.Name}/");
            }
        }
    }

    private static bool IsMade(FileSystemInfo folder, string path) =>
        folder.LinkTarget is not null
        || Array.Exists(Generated, ending => Wildcard.IsMatch("*/" + ending, "/" + path))
        || FoundFiles.IsEnvironment(folder.FullName);
}
