using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Spark.Rules;
using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Platforms.OciDataFlow.Rules;

/// <summary>
/// Oracle allows four folders. Archives that are known to work also have version.txt, and a virtual
/// environment's bin/.
/// </summary>
internal sealed class FolderRule : IRule<SparkApplication>
{
    private const string Allowed = "java/, python/lib/, python/lib32/ or python/lib64/";

    public void Check(SparkApplication archive)
    {
        var misplaced = archive.Files.Where(file => !IsInPlace(file.Name));
        foreach (var alike in misplaced.GroupBy(file => Judge(file.Name)))
        {
            var first = alike.First();
            archive.Report(
                alike.Key.Problem,
                first,
                $"'{first.Name}'{DataFlowRules.AndMore(alike.Count())} {alike.Key.Fault}.",
                alike.Key.Fix
            );
        }
    }

    private static bool IsInPlace(string name) =>
        EntryName.IsSafe(name)
        && (ArchiveFolders.PythonLibraryLength(name) > 0 || IsOtherKnownFile(name));

    private static bool IsOtherKnownFile(string name) =>
        name.Split('/') switch
        {
            ["java", var jar] => ArchiveFolders.IsJar(jar),

            // In a virtual environment, lib64 is a link.
            [VersionFile.Name] or ["python", "bin", _, ..] or ["python", "lib64"] => true,
            _ => false,
        };

    private static Verdict Judge(string name) =>
        name.Split('/') switch
        {
            _ when !EntryName.IsSafe(name) => new(
                Problems.UnsafeEntryName,
                "would be unpacked outside the archive's folder",
                "Make the zip again."
            ),
            ["__MACOSX", ..] or [.., ".DS_Store"] => new(
                Problems.UnusedArchiveFile,
                "is macOS's bookkeeping",
                "Make the zip with `zip -r`, without such files."
            ),
            _ when name.Contains('\\') => new(
                Problems.OutsideDataFlowFolders,
                "has backslashes, which do not make folders on Linux",
                "Make the zip with another tool."
            ),
            ["java", ..] => new(
                Problems.UnusedArchiveFile,
                "will not be on the class path, which takes the jars directly in java/",
                "Put jars directly in java/, and other files under python/lib/."
            ),
            [not "python" and var outer, "java", _] => Wrapped(outer),
            [not "python" and var outer, "python", "lib" or "lib32" or "lib64" or "bin", _, ..] =>
                Wrapped(outer),
            [not "python" and var outer, VersionFile.Name] => Wrapped(outer),
            _ => new(
                Problems.OutsideDataFlowFolders,
                "is outside the folders that Data Flow allows",
                $"Move it under {Allowed}."
            ),
        };

    private static Verdict Wrapped(string outer) =>
        new(
            Problems.OutsideDataFlowFolders,
            $"is wrapped in the folder '{outer}'",
            "Zip the folder's contents, not the folder."
        );

    private sealed record Verdict(Problem Problem, string Fault, string Fix);
}
