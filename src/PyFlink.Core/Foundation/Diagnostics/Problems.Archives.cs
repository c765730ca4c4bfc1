namespace PyFlink.Core.Foundation.Diagnostics;

internal static partial class Problems
{
    public static readonly Problem CorruptArchive = Error(
        4001,
        "A jar, wheel or zip is damaged, or is not an archive."
    );
    public static readonly Problem UnsupportedArchive = Error(
        4002,
        "An archive is encrypted, split, or compressed in a way that Java cannot read."
    );
    public static readonly Problem UnsafeEntryName = Error(
        4003,
        "An entry's name would escape the folder that the archive is unpacked into."
    );
}
