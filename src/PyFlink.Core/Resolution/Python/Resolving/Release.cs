using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>Why a release cannot be used.</summary>
/// <param name="Text">What follows the release's name in a sentence.</param>
internal sealed record UnavailableReason(Problem Problem, string Text, string Fix)
{
    /// <summary>It would do on another platform, so passing over it is worth a word.</summary>
    public bool LacksWheel { get; init; }

    public static UnavailableReason Invalid(string reason) =>
        new(Problems.InvalidWheel, $"is not valid: {reason}", WheelArchive.InvalidFix)
        {
            LacksWheel = true,
        };
}

/// <summary>One version of a package, as the target sees it.</summary>
/// <param name="File">
/// Its best wheel, or else its source archive. Null when the runtime's copy is used, or none fits.
/// </param>
internal sealed record Release(string Name, PackageVersion Version, PackageFile? File)
{
    public UnavailableReason? Unavailable { get; init; }

    /// <summary>If nothing else resolves, its source is built or the runtime's copy used.</summary>
    public bool IsLastResort { get; init; }

    public override string ToString() => $"{Name} {Version}";
}
