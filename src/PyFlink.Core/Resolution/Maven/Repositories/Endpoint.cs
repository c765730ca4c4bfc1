using PyFlink.Core.Foundation.Downloads;

namespace PyFlink.Core.Resolution.Maven.Repositories;

/// <summary>Where a repository's files are really asked for, once the settings are applied.</summary>
/// <param name="Root">The request for its root folder; null when it is not to be used.</param>
/// <param name="Description">For messages.</param>
internal sealed record Endpoint(Download? Root, bool IsConfigured, string Description)
{
    public static Endpoint Of(Repository repository, MavenSettings settings, string projectFolder)
    {
        var url = UrlOf(repository, projectFolder);
        if (url is null || settings.MirrorOf(repository.Id, url) is not { } mirror)
        {
            return At(url, repository, settings);
        }

        if (mirror.Flag("blocked"))
        {
            return new(null, false, $"{repository.Id} (blocked by a mirror in settings.xml)");
        }

        var replacement = repository with
        {
            Id = mirror.Value("id") ?? "default",
            Url = mirror.Value("url") ?? "",
            Location = mirror.Location,
            IsConfigured = true,
        };
        var mirrored = At(UrlOf(replacement, projectFolder), replacement, settings);
        return mirrored with { Description = $"the mirror {mirrored.Description} of settings.xml" };
    }

    public Download? Request(string path) =>
        Root is null
            ? null
            : Root with
            {
                Url = new UriBuilder(Root.Url)
                {
                    Path = $"{Root.Url.AbsolutePath.TrimEnd('/')}/{Escape(path)}",
                }.Uri,
                FileName = path[(path.LastIndexOf('/') + 1)..],
            };

    private static string Escape(string path) =>
        string.Join('/', path.Split('/').Select(Uri.EscapeDataString));

    private static Uri? UrlOf(Repository repository, string projectFolder)
    {
        var isWhole =
            repository.Url.Length > 0 && !repository.Url.Contains("${", StringComparison.Ordinal);
        var url =
            isWhole
            && (repository.IsConfigured || repository.Url.Contains(":/", StringComparison.Ordinal))
                ? Address.Parse(repository.Url, projectFolder)
                : null;
        return url is null && repository.IsConfigured
            ? throw Problems.InvalidSetting.Exception(
                repository.Location,
                $"The repository '{repository.Id}' has no valid URL.",
                "Write an https URL or a folder, and set any variable that it names."
            )
            : url;
    }

    private static Endpoint At(Uri? url, Repository repository, MavenSettings settings)
    {
        // Somebody's POM may not lead to a network share, which Windows would log in to.
        if (
            url is null
            || (
                !repository.IsConfigured
                && (url.IsUnc || url.Scheme is not ("https" or "http" or "file"))
            )
        )
        {
            return new(null, false, $"{repository.Id} (skipped: its URL cannot be used)");
        }

        var root = new Download(url)
        {
            AllowInsecure = repository.AllowInsecure,
            Credentials =
                repository.IsConfigured && !url.IsFile
                    ? settings.CredentialsFor(repository.Id, url)
                    : null,
            Proxy = settings.ProxyFor(url),
            HasChecksumFile = true,
        };
        var note = url switch
        {
            { IsFile: true } when !Disk.FolderExists(url.LocalPath) => ", which does not exist",
            { Scheme: "http", IsLoopback: false } when !repository.IsConfigured =>
                ", skipped unless plain HTTP is allowed",
            _ => "",
        };
        return new(root, repository.IsConfigured, $"{repository.Id} ({Address.Shown(url)}{note})");
    }
}
