using PyFlink.Core.Foundation.Downloads;

namespace PyFlink.Core.Resolution.Maven.Repositories;

/// <summary>Where a repository's files are asked for, once the settings are applied.</summary>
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

    public Download? Request(string path)
    {
        if (Root is null)
        {
            return null;
        }

        var segments = path.Split('/');
        var escaped = string.Join('/', segments.Select(Uri.EscapeDataString));
        var folder = Root.Url.AbsolutePath.TrimEnd('/');
        var url = new UriBuilder(Root.Url) { Path = $"{folder}/{escaped}" }.Uri;
        return Root with { Url = url, FileName = segments[^1] };
    }

    private static Uri? UrlOf(Repository repository, string projectFolder)
    {
        var text = repository.Url;
        var isWhole = text.Length > 0 && !text.Contains("${", StringComparison.Ordinal);
        var isAllowed = repository.IsConfigured || text.Contains(":/", StringComparison.Ordinal);
        var url = isWhole && isAllowed ? Address.Parse(text, projectFolder) : null;
        if (url is null && repository.IsConfigured)
        {
            throw Problems.InvalidSetting.Exception(
                repository.Location,
                $"The repository '{repository.Id}' has no valid URL.",
                "Write an https URL or a folder, and set any variable that it names."
            );
        }

        return url;
    }

    /// <summary>Somebody's POM may not lead to a share, which Windows would log in to.</summary>
    private static bool MayBeInPom(Uri url) =>
        !url.IsUnc && url.Scheme is "https" or "http" or "file";

    private static Endpoint At(Uri? url, Repository repository, MavenSettings settings)
    {
        if (url is null || !(repository.IsConfigured || MayBeInPom(url)))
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
