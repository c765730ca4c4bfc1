using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>A requirement that the project states, and where.</summary>
internal sealed record UserRequirement(Requirement Requirement, Location Location)
{
    public string Name => Requirement.Name;

    /// <summary>It limits the package, if something else requires it.</summary>
    public bool IsConstraint { get; init; }

    /// <summary>It comes from a library that the project references.</summary>
    public bool IsImplicit { get; init; }

    /// <summary>The item's <c>Bundle</c> metadata, when it is set.</summary>
    public bool? Bundle { get; init; }

    /// <summary>The <c>--hash</c> options, any of which may match.</summary>
    public IReadOnlyList<Checksum> Hashes { get; init; } = [];

    /// <summary>Its hashes are a lock file's, and make none compulsory for others.</summary>
    public bool IsFromLock { get; init; }

    /// <summary>Those that a URL, a path or a lock file gives. Empty to ask the indexes.</summary>
    public IReadOnlyList<PackageFile> Files { get; init; } = [];

    /// <summary>A line that changes with its meaning, and holds nothing of this machine.</summary>
    public string Summary(FileCache cache)
    {
        string Identity(Uri url) => url.IsFile ? cache.Sha256Of(url.LocalPath) : url.AbsolutePath;

        var hashes = Hashes.Select(hash => hash.Hex).Order(StringComparer.Ordinal);
        var details = new Fingerprint().Add(hashes);
        foreach (var file in Files)
        {
            details.Add(file.FileName, file.Hash?.Hex, file.IsDirect ? Identity(file.Url) : "");
        }

        return string.Concat(
            IsConstraint ? "constraint " : "",
            Requirement.ToString(),
            Files is [{ IsDirect: true } direct] ? $" @ {direct.FileName}" : "",
            Bundle switch
            {
                true => " bundled",
                false => " not bundled",
                null => "",
            },
            Hashes.Count + Files.Count > 0 ? $" #{details.ToString()[..16]}" : ""
        );
    }
}
