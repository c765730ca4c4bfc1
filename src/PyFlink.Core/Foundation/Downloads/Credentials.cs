using System.Text;

namespace PyFlink.Core.Foundation.Downloads;

/// <summary>Headers that prove who is asking. They go only to their origin.</summary>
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
        LoginIn(url) is var (user, password) ? Basic(Address.Bare(url), user, password) : null;

    public bool IsFor(Uri url) => Address.SameOrigin(Origin, url);

    public override string ToString() => $"credentials for {Origin.Host}";

    /// <summary>The user and password that are written into a URL, or null.</summary>
    public static (string User, string Password)? LoginIn(Uri url)
    {
        if (url.UserInfo.Length == 0)
        {
            return null;
        }

        var parts = url.UserInfo.Split(':', 2);
        var password = parts.Length > 1 ? parts[1] : "";
        return (Uri.UnescapeDataString(parts[0]), Uri.UnescapeDataString(password));
    }
}
