using System.Globalization;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Resolution.Maven.Repositories;

/// <summary>The user's <c>settings.xml</c>: mirrors, servers, proxies and repositories.</summary>
internal sealed class MavenSettings
{
    private readonly Tag _root;
    private readonly string _home;

    public MavenSettings(BuildContext context, TargetJvm jvm)
    {
        var (project, machine, _) = context;
        string? Property(string name) =>
            name.Split('.', 2) switch
            {
                ["user", "home"] => machine.Home,
                ["env", var variable] => machine.Variable(variable),
                _ => jvm.SystemProperty(name),
            };

        _home = Path.Combine(machine.Home, ".m2");
        var named = project[RestoreProperties.MavenSettingsFile];
        var path = named.Text is null
            ? Path.Combine(_home, "settings.xml")
            : project.FullPath(machine.ExpandHome(named.Text));
        var written =
            named.Text is not null || Disk.FileExists(path)
                ? MavenXml.Read(path, named.Location)
                : MavenXml.Parse([.. "<settings/>"u8], path);
        if (written.Name != "settings")
        {
            throw Problems.InvalidMavenSettings.Exception(
                written.Location,
                $"The root element is <{written.Name}>, not <settings>.",
                "Check that it is the right file."
            );
        }

        var values = new Interpolator(written.Location, Property);
        _root = written.Map(text => values.Expand(text));
        var local = _root.Value("localRepository") ?? "";
        var isUsable = local.Length > 0 && !local.Contains('\0');
        LocalRepository = isUsable ? project.FullPath(local) : Path.Combine(_home, "repository");

        var chosen = _root.List("activeProfiles", "activeProfile").Select(tag => tag.Text).ToList();
        static bool? Exists(string file) => Path.IsPathRooted(file) ? Disk.Exists(file) : null;
        bool IsActive(Tag profile) =>
            chosen.Contains(profile.Value("id") ?? "default")
            || TargetJvm.IsActiveByDefault(profile)
            || jvm.Activates(profile, Property, Exists);

        var profiles = _root.List("profiles", "profile").Reverse().Where(IsActive);
        Repositories = [.. profiles.SelectMany(ReadRepositories)];
    }

    /// <summary>Maven's own cache, which is read but never written.</summary>
    public string LocalRepository { get; }

    /// <summary>A later profile's come first, as in Maven.</summary>
    public IReadOnlyList<Repository> Repositories { get; }

    /// <summary>The mirror that names the repository, or else the first that covers it.</summary>
    public Tag? MirrorOf(string id, Uri url)
    {
        var mirrors = _root.List("mirrors", "mirror").ToList();
        return mirrors.Find(mirror => mirror.Value("mirrorOf") == id)
            ?? mirrors.Find(mirror => Covers(mirror.Value("mirrorOf") ?? "", id, url));
    }

    public Credentials? CredentialsFor(string id, Uri url)
    {
        var servers = _root.List("servers", "server");
        if (servers.FirstOrDefault(each => each.Value("id") == id) is not { } server)
        {
            return null;
        }

        var headers = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        var user = server.Value("username") ?? "";
        if (user.Length > 0 || server.Value("password") is [_, ..])
        {
            headers["Authorization"] = Credentials.BasicHeader(user, Password(server));
        }

        foreach (var header in server["configuration"]?["httpHeaders"]?.Children ?? [])
        {
            headers[header.Value("name") ?? ""] = header.Value("value") ?? "";
        }

        return headers.Count > 0 ? new(Address.Bare(url), headers) : null;
    }

    /// <summary>The first active proxy for the URL's scheme, or else for http.</summary>
    public Uri? ProxyFor(Uri url)
    {
        var usable = _root
            .List("proxies", "proxy")
            .Where(proxy => proxy.Flag("active", byDefault: true) && !Bypasses(proxy, url))
            .ToList();
        Tag? For(string scheme) =>
            usable.Find(proxy =>
                scheme.Equals(proxy.Value("protocol") ?? "http", StringComparison.OrdinalIgnoreCase)
            );

        if (url.IsFile || (For(url.Scheme) ?? For("http")) is not { } chosen)
        {
            return null;
        }

        var user = chosen.Value("username") is [_, ..] name
            ? $"{Uri.EscapeDataString(name)}:{Uri.EscapeDataString(Password(chosen))}@"
            : "";
        var host = chosen.Value("host");
        var digits = chosen.Value("port") ?? "8080";
        var isValid =
            ushort.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var port)
            && Uri.CheckHostName(host) != UriHostNameType.Unknown;
        if (isValid && Uri.TryCreate($"http://{user}{host}:{port}", UriKind.Absolute, out var uri))
        {
            return uri;
        }

        throw Problems.InvalidMavenSettings.Exception(
            chosen.Location,
            "The proxy has no valid host and port.",
            "Write a bare host name in <host>, and a number in <port>."
        );
    }

    private static IEnumerable<Repository> ReadRepositories(Tag profile)
    {
        var values = new Interpolator(profile.Location, name => profile["properties"]?.Value(name));
        return Repository
            .ReadAll(profile)
            .Select(repository => repository with { Url = values.Expand(repository.Url) });
    }

    private static bool Bypasses(Tag proxy, Uri url) =>
        (proxy.Value("nonProxyHosts") ?? "")
            .Split(['|', ','], StringSplitOptions.TrimEntries)
            .Any(pattern => Wildcard.IsMatch(pattern.ToLowerInvariant(), url.Host));

    private static bool Covers(string patterns, string id, Uri url)
    {
        var isExternal = !url.IsFile && url.Host is not ("localhost" or "127.0.0.1");
        var covered = false;
        foreach (var pattern in patterns.Split(','))
        {
            if (pattern == id || pattern == "!" + id)
            {
                return pattern == id;
            }

            covered |= pattern switch
            {
                "*" => true,
                "external:*" => isExternal,
                "external:http:*" => isExternal && url.Scheme == "http",
                _ => false,
            };
        }

        return covered;
    }

    private string Password(Tag owner) =>
        owner["password"] is { } password ? EncryptedPassword.Reveal(password, _home) : "";
}
