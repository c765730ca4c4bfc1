using System.Text;

namespace PyFlink.Core.Resolution.Python.Standards;

/// <summary>Names of packages and extras (PEP 503, 508 and 685).</summary>
internal static class PackageName
{
    /// <summary>Lower case, with one hyphen for each run of separators.</summary>
    public static string Normalize(string name)
    {
        var normal = new StringBuilder(name.Length);
        foreach (var character in name)
        {
            if (!IsSeparator(character))
            {
                normal.Append(char.ToLowerInvariant(character));
            }
            else if (normal is not [.., '-'])
            {
                normal.Append('-');
            }
        }

        return normal.ToString();
    }

    public static bool IsValid(string name) =>
        name.Length > 0
        && !IsSeparator(name[0])
        && !IsSeparator(name[^1])
        && name.All(IsNameCharacter);

    public static bool IsNameCharacter(char character) =>
        char.IsAsciiLetterOrDigit(character) || IsSeparator(character);

    private static bool IsSeparator(char character) => character is '-' or '_' or '.';
}
