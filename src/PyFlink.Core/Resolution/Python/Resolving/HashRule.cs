using System.Security.Cryptography;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Python.Inputs;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>pip's hash-checking mode: once one requirement has a <c>--hash</c>, every bundled package needs a pin and a hash.</summary>
internal sealed class HashRule(PythonRequest request)
{
    private readonly ILookup<string, UserRequirement> _lines = request.Requirements.ToLookup(each =>
        each.Name
    );
    private readonly bool _isCompulsory = request.Options.RequireHashes
        ?? request.Requirements.Any(each => each.Hashes.Count > 0);

    /// <summary>Whether a file has one of the listed hashes, as far as can be told without downloading it.</summary>
    public bool IsKnownToMatch(PackageFile file) =>
        _lines[file.Package]
            .SelectMany(line => line.Hashes)
            .Any(hash =>
                file is { Hash: null, Url.IsFile: true }
                    ? hash.Hex == request.Downloader.Cache.Sha256Of(file.Url.LocalPath)
                    : hash == file.Hash
            );

    /// <param name="location">The requirement that brought the package.</param>
    public void Check(PackageFile source, Fetched file, Location location)
    {
        var (package, fileName, lines) = (
            source.Package,
            source.FileName,
            _lines[source.Package].ToList()
        );
        if (
            lines.Find(line =>
                line.Hashes.Count > 0 && !line.Hashes.Any(hash => Matches(hash, file))
            ) is
            { } refusing
        )
        {
            throw Problems.RequirementHashMismatch.Exception(
                refusing.Location,
                $"'{fileName}' has the hash sha256:{file.Sha256}, which is none of those listed for {package}.",
                "If the hashes were made for one platform, make them for all. Otherwise the file was replaced: do not trust it."
            );
        }

        var isHashed = lines.Exists(line =>
            line.Hashes.Count > 0 || line.Files.Any(named => named.Hash is not null)
        );
        var isPinned = lines.Exists(line =>
            line.Requirement.Versions.Pin is not null || line.Files.Count > 0
        );
        if (_isCompulsory && !(isHashed && isPinned))
        {
            throw Problems.RequirementHashMismatch.Exception(
                lines.FirstOrDefault()?.Location ?? location,
                $"{package} has no {(isHashed ? "== pin" : "hash")}, which one --hash or --require-hashes makes compulsory for all.",
                $"If you trust '{fileName}', pin {package} with == and add --hash=sha256:{file.Sha256} to the line."
            );
        }
    }

    private static bool Matches(Checksum hash, Fetched file)
    {
        if (hash.Algorithm == HashAlgorithmName.SHA256)
        {
            return hash.Hex == file.Sha256;
        }

        using var content = Disk.OpenRead(file.Path);
        return hash.Hex == Checksum.Compute(hash.Algorithm, content);
    }
}
