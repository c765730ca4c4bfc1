using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Engines.Flink.Rules.Zip;

/// <summary>The marks that Finder and Windows leave on a zip, which the service calls an invalid code package.</summary>
internal static class ArchiverCheck
{
    private const string Finder = "__MACOSX/";

    /// <returns>The files that the zip was meant to hold, so that the other checks can go on.</returns>
    public static List<PackedFile> Run(ZipReader zip, DiagnosticLog log)
    {
        var location = new Location(zip.Path);
        if (zip.Entries.FirstOrDefault(entry => entry.Name.Contains('\\')) is { } windows)
        {
            log.Report(
                Problems.BackslashesInZip.At(
                    location,
                    $"Paths such as '{windows.Name}' have backslashes, which on Linux are part of a file's name.",
                    "Make the zip with a tool that writes forward slashes, such as tar -a -c -f app.zip or 7-Zip."
                )
            );
        }

        var files = zip
            .Entries.Select(
                PackedFile (entry) => new ArchivedFile(entry.Name.Replace('\\', '/'), zip, entry)
            )
            .ToList();
        if (
            files.RemoveAll(file =>
                ("/" + file.Name).Contains("/" + Finder, StringComparison.Ordinal)
            ) > 0
        )
        {
            log.Report(
                Problems.MacOSMetadata.At(
                    location,
                    $"The zip has a {Finder} folder, so Finder made it, and AWS says that such a zip is invalid.",
                    "Make it with zip -r app.zip . in the application's folder."
                )
            );
        }

        if (files.Find(file => !EntryName.IsSafe(file.Name)) is { } escaping)
        {
            log.Report(
                Problems.UnsafeEntryName.At(
                    location,
                    $"The entry '{escaping.Name}' would be unpacked outside the application's folder.",
                    "Make the zip in the application's folder, with relative paths."
                )
            );
        }

        return files
            .FindAll(file => !file.Name.EndsWith('/'))
            .ConvertAll(file =>
                file.Name.StartsWith("./", StringComparison.Ordinal)
                    ? file with
                    {
                        Name = file.Name[2..],
                    }
                    : file
            );
    }
}
