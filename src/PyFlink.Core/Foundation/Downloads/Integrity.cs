using System.Security.Cryptography;

namespace PyFlink.Core.Foundation.Downloads;

/// <summary>The checks that a file must pass, whether it comes from a server or a folder.</summary>
internal sealed class Integrity(DownloadProblems problems)
{
    public static DiagnosticException TooLarge(Download download) =>
        Problems.LimitExceeded.Exception(
            download.Location,
            $"{download} is larger than the limit of {Wording.FileSize(download.MaximumBytes)}.",
            "Check that the address is right."
        );

    public void CheckHashes(
        Download download,
        string sha256,
        Func<HashAlgorithmName, string> compute
    )
    {
        var locked = download.LockedSha256;
        if (locked is not null && !locked.Equals(sha256, StringComparison.OrdinalIgnoreCase))
        {
            throw problems.LockedHashMismatch.Exception(
                download.Location,
                $"{download} has the SHA-256 hash {sha256}, but flink.lock.json says {locked}.",
                "The file is damaged or was replaced. "
                    + "If you trust the new one, run `dotnet restore --force-evaluate`."
            );
        }

        if (download.StatedChecksum is not var (algorithm, stated))
        {
            return;
        }

        var actual = algorithm == HashAlgorithmName.SHA256 ? sha256 : compute(algorithm);
        if (actual != stated)
        {
            throw problems.ChecksumMismatch.Exception(
                download.Location,
                $"{download} has the {algorithm.Name} checksum {actual}, but should have {stated}.",
                "The file or its checksum is damaged at the source, or by a proxy. "
                    + "Tell its owner, or use another source."
            );
        }
    }
}
