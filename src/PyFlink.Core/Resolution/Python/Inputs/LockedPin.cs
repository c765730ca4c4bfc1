using PyFlink.Core.Foundation.Downloads;

namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>What the lock files of Poetry and Pipenv share: hashes, but no addresses.</summary>
internal static class LockedPin
{
    /// <param name="hashes">Each as <c>sha256:...</c>.</param>
    public static UserRequirement Of(UserRequirement pin, IEnumerable<string> hashes)
    {
        Checksum Parse(string text) =>
            PackageFile.HashIn(text.Replace(':', '='))
            ?? throw Problems.InvalidRequirement.Exception(
                pin.Location,
                $"A hash of {pin.Name} is not valid.",
                "Take a sound copy of the lock file from version control, or lock again."
            );

        return pin with
        {
            Hashes = [.. hashes.Select(Parse)],
            IsFromLock = true,
        };
    }

    public static DiagnosticException OutOfDate(UserRequirement asked, string path, string verb) =>
        Problems.UnsupportedRequirement.Exception(
            asked.Location,
            $"{Path.GetFileName(path)} is out of date: it has no {asked.Requirement}.",
            $"Run `{verb}`."
        );
}
