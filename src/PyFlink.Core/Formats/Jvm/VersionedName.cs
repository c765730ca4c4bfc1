using System.Globalization;

namespace PyFlink.Core.Formats.Jvm;

/// <summary>
/// An entry under <c>META-INF/versions/N/</c>, which stands in for <paramref name="BaseName"/> on Java N and later (JEP 238).
/// </summary>
internal sealed record VersionedName(int JavaVersion, string BaseName)
{
    public const string Folder = "META-INF/versions/";

    /// <summary>Null for any other entry.</summary>
    public static VersionedName? Parse(string entryName) =>
        entryName.StartsWith(Folder, StringComparison.Ordinal)
        && entryName.IndexOf('/', Folder.Length) is > 0 and var slash
        && entryName[Folder.Length] != '0'
        && int.TryParse(
            entryName.AsSpan(Folder.Length..slash),
            NumberStyles.None,
            CultureInfo.InvariantCulture,
            out var version
        )
            ? new(version, entryName[(slash + 1)..])
            : null;

    /// <summary>The name by which a class loader asks for an entry.</summary>
    public static string BaseOf(string entryName) => Parse(entryName)?.BaseName ?? entryName;

    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{Folder}{JavaVersion}/{BaseName}");
}
