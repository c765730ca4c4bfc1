using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>Why a release cannot be used.</summary>
/// <param name="Text">What follows the release's name in a sentence.</param>
internal sealed record Obstacle(Problem Problem, string Text, string Fix)
{
    /// <summary>The release would do on another platform, so passing over it is worth a word.</summary>
    public bool IsForWantOfWheel { get; init; }

    public static Obstacle Invalid(string reason) =>
        new(
            Problems.InvalidWheel,
            $"is not valid: {reason}",
            "Use another version, or build it again."
        )
        {
            IsForWantOfWheel = true,
        };
}

/// <summary>One version of a package, as the target sees it.</summary>
/// <param name="File">Its best wheel, or else its source archive. Null when the runtime's copy is used, or nothing will do.</param>
internal sealed record Release(string Name, PackageVersion Version, PackageFile? File)
{
    public Obstacle? Obstacle { get; init; }

    /// <summary>The obstacle gives way when nothing else resolves: the source is built, or the runtime's copy is used.</summary>
    public bool IsLastResort { get; init; }

    public override string ToString() => $"{Name} {Version}";
}
