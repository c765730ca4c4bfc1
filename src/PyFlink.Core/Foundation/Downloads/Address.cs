namespace PyFlink.Core.Foundation.Downloads;

internal static class Address
{
    /// <summary>A path as a file URL, whatever characters it holds.</summary>
    public static Uri OfPath(string fullPath)
    {
        var segments = (OperatingSystem.IsWindows() ? fullPath.Replace('\\', '/') : fullPath).Split(
            '/'
        );
        var escaped = string.Join(
            '/',
            segments.Select(
                (segment, index) => index == 0 ? segment : Uri.EscapeDataString(segment)
            )
        );
        var start =
            escaped.StartsWith("//", StringComparison.Ordinal) ? "file:"
            : escaped.StartsWith('/') ? "file://"
            : "file:///";
        return new(start + escaped);
    }

    /// <summary>What a user wrote, a URL or a path from <paramref name="folder"/>, or null when it is a malformed URL.</summary>
    public static Uri? Parse(string text, string folder) =>
        text.Contains("://", StringComparison.Ordinal)
        || text.StartsWith("file:/", StringComparison.OrdinalIgnoreCase)
            ? Uri.TryCreate(WithAuthority(text), UriKind.Absolute, out var url)
                ? url
                : null
            : text.Contains('\0')
                ? null
                : OfPath(Path.GetFullPath(text.Replace('\\', '/'), folder));

    /// <summary>Without credentials, query or fragment, any of which may be a secret.</summary>
    public static Uri Bare(Uri url) =>
        new(
            url.GetComponents(
                UriComponents.SchemeAndServer | UriComponents.Path,
                UriFormat.UriEscaped
            )
        );

    /// <summary>For messages.</summary>
    public static string Shown(Uri url) => url.IsFile ? url.LocalPath : Bare(url).AbsoluteUri;

    public static bool SameOrigin(Uri a, Uri b) =>
        a.Scheme == b.Scheme && a.IdnHost == b.IdnHost && a.Port == b.Port;

    public static string FileName(Uri url) =>
        Uri.UnescapeDataString(url.AbsolutePath[(url.AbsolutePath.LastIndexOf('/') + 1)..]);

    // Java writes file:/path.
    private static string WithAuthority(string url) =>
        url.StartsWith("file:/", StringComparison.OrdinalIgnoreCase)
        && url is not [_, _, _, _, _, _, '/', ..]
            ? "file://" + url[5..]
            : url;
}
