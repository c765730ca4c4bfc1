using System.Text.RegularExpressions;

namespace PyFlink.Core.Foundation.Diagnostics;

/// <summary>Messages quote settings and programs' output, and logs are often public.</summary>
internal static partial class Passwords
{
    /// <summary>The text without the user and password of any URL, even a malformed one.</summary>
    public static string Hide(string text) =>
        text.Contains('@') && text.Contains("://", StringComparison.Ordinal)
            ? Login().Replace(text, "****@")
            : text;

    /// <summary>An unencoded password may hold a slash. Digits before a slash are a port.</summary>
    [GeneratedRegex(
        @"(?<=https?://)(?:[^\s/:]*:(?![0-9]+/)\S{0,4096}|[^\s/]+)@",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Login();
}
