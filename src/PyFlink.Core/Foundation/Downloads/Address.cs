namespace PyFlink.Core.Foundation.Downloads;

internal static class Address
{
    /// <summary>A path as a file URL, whatever characters it holds.</summary>
    public static Uri OfPath(string fullPath)
    {
        var path = OperatingSystem.IsWindows() ? fullPath.Replace('\\', '/') : fullPath;
        var segments = path.Split('/');
        var escaped = segments.Skip(1).Select(Uri.EscapeDataString).Prepend(segments[0]);
        var start = path switch
        {
            ['/', '/', ..] => "file:",
            ['/', ..] => "file://",
            _ => "file:///",
        };
        return new(start + string.Join('/', escaped));
    }

    /// <summary>A URL, or a path from <paramref name="folder"/>. Null when malformed.</summary>
    public static Uri? Parse(string text, string folder)
    {
        var isFileUrl = text.StartsWith("file:/", StringComparison.OrdinalIgnoreCase);
        if (isFileUrl && !text.StartsWith("file://", StringComparison.OrdinalIgnoreCase))
        {
            // Java writes file:/path.
            text = "file://" + text["file:".Length..];
        }

        if (text.Contains("://", StringComparison.Ordinal))
        {
            return Uri.TryCreate(text, UriKind.Absolute, out var url) ? url : null;
        }

        var path = text.Replace('\\', '/');
        return path.Contains('\0') ? null : OfPath(Path.GetFullPath(path, folder));
    }

    /// <summary>Without credentials, query or fragment, any of which may be a secret.</summary>
    public static Uri Bare(Uri url)
    {
        const UriComponents Parts = UriComponents.SchemeAndServer | UriComponents.Path;
        return new(url.GetComponents(Parts, UriFormat.UriEscaped));
    }

    /// <summary>As a server is asked for it: with its query, and without credentials.</summary>
    public static string Requested(Uri url) =>
        url.GetComponents(UriComponents.HttpRequestUrl, UriFormat.UriEscaped);

    /// <summary>For messages.</summary>
    public static string Shown(Uri url) => url.IsFile ? url.LocalPath : Bare(url).AbsoluteUri;

    public static bool SameOrigin(Uri a, Uri b) =>
        a.Scheme == b.Scheme && a.IdnHost == b.IdnHost && a.Port == b.Port;

    public static string FileName(Uri url) =>
        Uri.UnescapeDataString(url.AbsolutePath[(url.AbsolutePath.LastIndexOf('/') + 1)..]);
}
