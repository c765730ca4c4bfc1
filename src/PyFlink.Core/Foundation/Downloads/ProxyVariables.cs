using System.Net;

namespace PyFlink.Core.Foundation.Downloads;

/// <summary>HTTPS_PROXY, HTTP_PROXY, ALL_PROXY and NO_PROXY, as curl and pip read them.</summary>
internal static class ProxyVariables
{
    public static Uri? ProxyFor(Uri url, Machine machine)
    {
        string? Variable(string name) =>
            machine.Variable(name) ?? machine.Variable(name.ToUpperInvariant());

        var noProxy = Variable("no_proxy") ?? "";
        var patterns = noProxy.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);
        if (patterns.Any(pattern => Covers(pattern, url)))
        {
            return null;
        }

        if ((Variable(url.Scheme + "_proxy") ?? Variable("all_proxy")) is { } text)
        {
            var address = text.Contains("://", StringComparison.Ordinal) ? text : "http://" + text;
            return Uri.TryCreate(address, UriKind.Absolute, out var proxy) ? proxy : null;
        }

        // These systems also have a proxy in their settings.
        var hasSettings = OperatingSystem.IsWindows() || OperatingSystem.IsMacOS();
        var system = hasSettings && !url.IsLoopback ? HttpClient.DefaultProxy : null;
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
