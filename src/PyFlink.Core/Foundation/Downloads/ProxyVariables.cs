using System.Net;

namespace PyFlink.Core.Foundation.Downloads;

/// <summary>HTTPS_PROXY, HTTP_PROXY, ALL_PROXY and NO_PROXY, in either case, as curl and pip read them.</summary>
internal static class ProxyVariables
{
    public static Uri? ProxyFor(Uri url, Machine machine)
    {
        string? Variable(string name) =>
            machine.Variable(name) ?? machine.Variable(name.ToUpperInvariant());

        if (
            (Variable("no_proxy") ?? "")
                .Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)
                .Any(pattern => Covers(pattern, url))
        )
        {
            return null;
        }

        if ((Variable(url.Scheme + "_proxy") ?? Variable("all_proxy")) is { } text)
        {
            return Uri.TryCreate(
                text.Contains("://", StringComparison.Ordinal) ? text : "http://" + text,
                UriKind.Absolute,
                out var proxy
            )
                ? proxy
                : null;
        }

        // These systems also have a proxy in their settings.
        var system =
            (OperatingSystem.IsWindows() || OperatingSystem.IsMacOS()) && !url.IsLoopback
                ? HttpClient.DefaultProxy
                : null;
        return system is null || system.IsBypassed(url) ? null : system.GetProxy(url);
    }

    private static bool Covers(string pattern, Uri url)
    {
        if (IPNetwork.TryParse(pattern, out var network))
        {
            return IPAddress.TryParse(url.Host, out var address) && network.Contains(address);
        }

        var domain = pattern.TrimStart('*').TrimStart('.');
        bool IsWithin(string host) =>
            $".{host}".EndsWith($".{domain}", StringComparison.OrdinalIgnoreCase);
        return pattern == "*" || IsWithin(url.IdnHost) || IsWithin($"{url.IdnHost}:{url.Port}");
    }
}
