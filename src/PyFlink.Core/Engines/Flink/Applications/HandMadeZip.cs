using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Engines.Flink.Applications;

/// <summary>A zip that another tool made, with whatever marks that tool left on it.</summary>
internal sealed record HandMadeZip(ZipReader Reader, DiagnosticLog Log)
{
    public const string FinderFolder = "__MACOSX/";

    public Location Location => new(Reader.Path);

    /// <summary>Files and folders, named with forward slashes, and without Finder's.</summary>
    public List<PackedFile> Entries { get; } =
    [
        .. Reader
            .Entries.Where(entry => !IsFinders(entry))
            .Select(entry => new ArchivedFile(NameOf(entry), Reader, entry)),
    ];

    public static bool IsFinders(ZipEntry entry) =>
        ("/" + NameOf(entry)).Contains("/" + FinderFolder, StringComparison.Ordinal);

    public static string WithoutLeadingDot(string path) =>
        path.StartsWith("./", StringComparison.Ordinal) ? path[2..] : path;

    /// <summary>The files that the zip was meant to hold.</summary>
    public List<PackedFile> Files() =>
        Entries
            .FindAll(entry => !entry.Name.EndsWith('/'))
            .ConvertAll(file => file with { Name = WithoutLeadingDot(file.Name) });

    public void Report(Problem problem, string cause, string fix) =>
        Log.Report(problem.At(Location, cause, fix));

    private static string NameOf(ZipEntry entry) => entry.Name.Replace('\\', '/');
}
