using System.Text;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python;

/// <summary>An open wheel, and its <c>.dist-info</c> folder.</summary>
internal sealed class WheelArchive : IDisposable
{
    public const int MaximumMetadataBytes = 32 << 20;
    public const string InvalidFix = "Use another version, or build it again.";

    private readonly Location? _namedAt;

    private WheelArchive(ZipReader zip, Location? namedAt)
    {
        Zip = zip;
        _namedAt = namedAt;
        var metadata = FindMetadata(zip.Entries, entry => entry.Name, FileName)
            ?? throw Invalid("it has no .dist-info/METADATA of its own");
        DistInfo = metadata.Name[..^"METADATA".Length];
    }

    public ZipReader Zip { get; }

    /// <summary>The folder's name, with its slash.</summary>
    public string DistInfo { get; }

    public string FileName => Path.GetFileName(Zip.Path);

    public static WheelArchive Open(string path, Location? namedAt)
    {
        var zip = ZipReader.Open(path);
        try
        {
            return new(zip, namedAt);
        }
        catch
        {
            zip.Dispose();
            throw;
        }
    }

    /// <summary>The wheel's own METADATA. Some also carry that of a package they vendor.</summary>
    public static T? FindMetadata<T>(
        IReadOnlyList<T> entries,
        Func<T, string> nameOf,
        string fileName
    )
        where T : class
    {
        var wanted = PackageName.Normalize(fileName.Split('-')[0]) + "-";
        T? found = null;

        // The folder is conventionally last.
        for (var i = entries.Count - 1; i >= 0; i--)
        {
            var folder = MetadataFolder(nameOf(entries[i]));
            if (folder is not null && folder.StartsWith(wanted, StringComparison.Ordinal))
            {
                found = entries[i];
                if (char.IsAsciiDigit(folder[wanted.Length]))
                {
                    break;
                }
            }
        }

        return found;
    }

    /// <summary>A file of the <c>.dist-info</c> folder, or null when there is none.</summary>
    public string? ReadInfo(string name)
    {
        if (Zip.Find(DistInfo + name) is not { } entry)
        {
            return null;
        }

        if (entry.Size > MaximumMetadataBytes)
        {
            var limit = Wording.FileSize(MaximumMetadataBytes);
            throw Problems.LimitExceeded.Exception(
                _namedAt,
                $"{name} of '{FileName}' is larger than {limit}.",
                "Use another version of the package."
            );
        }

        var text = Encoding.UTF8.GetString(Zip.Read(entry));
        Zip.ReleaseBuffer();
        return text;
    }

    /// <summary>PEP 427: stop at a newer major version, and warn of a newer minor one.</summary>
    public void CheckFormat(DiagnosticLog log)
    {
        var headers = ReadInfo("WHEEL") ?? throw Invalid("it has no WHEEL file");
        var version = new MetadataHeaders(headers).First("Wheel-Version")
            ?? throw Invalid("its WHEEL file states no Wheel-Version");
        if (version.Split('.') is not ["0" or "1", .. var minor])
        {
            throw Invalid(
                $"it is in version {version} of the wheel format, and only version 1 is known"
            );
        }

        if (version[0] == '1' && minor is [not "0", ..])
        {
            log.Report(
                Problems.NewerWheelFormat.At(
                    _namedAt,
                    $"'{FileName}' is in version {version} of the wheel format, "
                        + "and was installed as 1.0.",
                    "Check that the package works."
                )
            );
        }
    }

    public DiagnosticException Invalid(string reason) =>
        Problems.InvalidWheel.Exception(
            _namedAt,
            $"'{FileName}' is not a valid wheel: {reason}.",
            InvalidFix
        );

    public void Dispose() => Zip.Dispose();

    /// <summary>The normalised folder of a <c>*.dist-info/METADATA</c>, or else null.</summary>
    private static string? MetadataFolder(string entry) =>
        entry.EndsWith("METADATA", StringComparison.Ordinal)
        && entry.Split('/', '\\') is [var folder, "METADATA"]
        && folder.EndsWith(".dist-info", StringComparison.OrdinalIgnoreCase)
            ? PackageName.Normalize(folder)
            : null;
}
