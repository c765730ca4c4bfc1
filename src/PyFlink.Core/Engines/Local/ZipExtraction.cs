using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Engines.Local;

/// <summary>Unpacks a zip that any tool may have made. Nothing lands outside the folder.</summary>
internal static class ZipExtraction
{
    public static void Extract(string archive, string folder, CancellationToken cancellation)
    {
        using var zip = ZipReader.Open(archive);
        if (zip.Entries.Sum(entry => (double)entry.Size) > ZipReader.MaximumTotalSize)
        {
            throw Problems.LimitExceeded.Exception(
                new Location(zip.Path),
                "The zip would unpack to more than "
                    + $"{Wording.FileSize(ZipReader.MaximumTotalSize)}.",
                "Check that it is the right file."
            );
        }

        Directory.CreateDirectory(folder);
        foreach (var entry in zip.Entries)
        {
            var path = Path.Combine(folder, EntryName.Checked(entry.Name, zip.Path));
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            if (entry.IsFolder)
            {
                continue;
            }

            using var file = File.Create(path);
            zip.CopyTo(entry, file, cancellation);
            if (entry.IsExecutable && !OperatingSystem.IsWindows())
            {
                var mode = File.GetUnixFileMode(file.SafeFileHandle);
                File.SetUnixFileMode(file.SafeFileHandle, mode | UnixFileMode.UserExecute);
            }
        }
    }
}
