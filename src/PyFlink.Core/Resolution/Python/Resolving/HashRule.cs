using System.Security.Cryptography;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Python.Inputs;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>pip's hash-checking mode: after one --hash, all need a pin and a hash.</summary>
internal sealed class HashRule(PythonRequest request)
{
    private readonly ILookup<string, UserRequirement> _lines = request.Requirements.ToLookup(each =>
        each.Name
    );
    private readonly bool _isCompulsory = request.Options.RequireHashes
        ?? request.Requirements.Any(each => each.Hashes.Count > 0 && !each.IsFromLock);

    /// <summary>Whether a file has a listed hash, as far as is known without a download.</summary>
    public bool IsKnownToMatch(PackageFile file)
    {
        var hashes = _lines[file.Package].SelectMany(line => line.Hashes);
        return file is { Hash: null, Url.IsFile: true }
            ? hashes.Any(hash => hash.Hex == request.Downloader.Cache.Sha256Of(file.Url.LocalPath))
            : hashes.Any(hash => hash == file.Hash);
    }

    /// <param name="location">The requirement that brought the package.</param>
    public void Check(PackageFile source, Fetched file, Location location)
    {
        var (package, fileName) = (source.Package, source.FileName);
        var lines = _lines[package].ToList();
        var hashed = lines.FindAll(line => line.Hashes.Count > 0);
        if (hashed.Find(line => !line.Hashes.Any(hash => Matches(hash, file))) is { } refusing)
        {
            throw Problems.RequirementHashMismatch.Exception(
                refusing.Location,
                $"'{fileName}' has the hash sha256:{file.Sha256}, "
                    + $"which is none of those listed for {package}.",
                "If the hashes were made for one platform, make them for all. "
                    + "Otherwise the file was replaced: do not trust it."
            );
        }

        var files = lines.SelectMany(line => line.Files).ToList();
        var isHashed = hashed.Count > 0 || files.Exists(named => named.Hash is not null);
        var isPinned =
            files.Count > 0 || lines.Exists(line => line.Requirement.Versions.Pin is not null);
        if (_isCompulsory && !(isHashed && isPinned))
        {
            throw Problems.RequirementHashMismatch.Exception(
                lines.FirstOrDefault()?.Location ?? location,
                $"{package} has no {(isHashed ? "== pin" : "hash")}, "
                    + "which one --hash or --require-hashes makes compulsory for all.",
                $"If you trust '{fileName}', "
                    + $"pin {package} with == and add --hash=sha256:{file.Sha256} to the line."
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
