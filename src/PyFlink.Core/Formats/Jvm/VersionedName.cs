using System.Globalization;

namespace PyFlink.Core.Formats.Jvm;

/// <summary>
/// An entry under <c>META-INF/versions/N/</c>, which stands in for <paramref name="BaseName"/> on
/// Java N and later (JEP 238).
/// </summary>
internal sealed record VersionedName(int JavaVersion, string BaseName)
{
    public const string Folder = "META-INF/versions/";

    /// <summary>Null for any other entry.</summary>
    public static VersionedName? Parse(string entryName)
    {
        if (!entryName.StartsWith(Folder, StringComparison.Ordinal))
        {
            return null;
        }

        var slash = entryName.IndexOf('/', Folder.Length);
        if (slash < 0 || entryName[Folder.Length] == '0')
        {
            return null;
        }

        var digits = entryName.AsSpan(Folder.Length..slash);
        return int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var java)
            ? new(java, entryName[(slash + 1)..])
            : null;
    }

    /// <summary>The name by which a class loader asks for an entry.</summary>
    public static string BaseOf(string entryName) => Parse(entryName)?.BaseName ?? entryName;

    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{Folder}{JavaVersion}/{BaseName}");
}
