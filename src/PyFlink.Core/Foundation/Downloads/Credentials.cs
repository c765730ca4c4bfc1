using System.Text;

namespace PyFlink.Core.Foundation.Downloads;

/// <summary>Headers that prove who is asking. They go only to the scheme, host and port of <paramref name="Origin"/>.</summary>
internal sealed record Credentials(Uri Origin, IReadOnlyDictionary<string, string> Headers)
{
    public static Credentials Basic(Uri origin, string user, string password) =>
        new(
            origin,
            new Dictionary<string, string> { ["Authorization"] = BasicHeader(user, password) }
        );

    public static string BasicHeader(string user, string password) =>
        "Basic " + Convert.ToBase64String(Encoding.UTF8.GetBytes($"{user}:{password}"));

    /// <summary>Those written into a URL, or null.</summary>
    public static Credentials? InUrl(Uri url) =>
        UserAndPassword(url) is [var user, var password]
            ? Basic(Address.Bare(url), user, password)
            : null;

    public override string ToString() => $"credentials for {Origin.Host}";

    internal static string[] UserAndPassword(Uri url) =>
        url.UserInfo.Length == 0
            ? []
            : [.. url.UserInfo.Split(':', 2).Append("").Take(2).Select(Uri.UnescapeDataString)];
}
