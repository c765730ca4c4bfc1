using System.Text.Json;
using System.Text.Json.Nodes;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Engines.Local.Toolchain;

/// <param name="Name">Such as jdk-11.0.25+9.</param>
internal sealed record JavaOffer(string Name, Download Download);

/// <summary>Version 3 of Adoptium's API, or the mirror of it that the project names.</summary>
internal sealed class Adoptium(BuildContext context, HostPlatform host) : IDisposable
{
    // Users never see these codes: the caller reports each as Problems.JavaNotFetched.
    private static readonly DownloadProblems Failures = new(
        9030,
        "source of Java",
        "Put credentials in .netrc, or in the mirror's URL as https://user:${TOKEN}@host."
    );

    private readonly Uri _root = Fetching.Mirror(context, RunProperties.JavaDownloadMirror)
        ?? new("https://api.adoptium.net/");

    private readonly Downloader _downloader = context.OpenDownloader(Failures);

    public static bool IsDownloadFailure(DiagnosticException exception) =>
        Failures.All.Any(exception.Is);

    /// <summary>The newest runtime of a feature release, or null when there is none.</summary>
    public async Task<JavaOffer?> FindAsync(int release, CancellationToken cancellation)
    {
        var path = $"{_root.AbsoluteUri.TrimEnd('/')}/v3/assets/latest/{release}/hotspot";
        var query = $"?architecture={host.Processor}&image_type=jre&os={host.System}";
        var request = new Download(new(_root.IsFile ? path : path + query + "&vendor=eclipse"))
        {
            IsMutable = true,
            Accept = "application/json",
            MaximumBytes = 16 << 20,
        };
        if (await _downloader.FetchAsync(request, cancellation) is not { } answer)
        {
            return null;
        }

        // A mirror of plain files ignores the query, and lists every platform.
        var assets = Parse(await File.ReadAllTextAsync(answer.Path, cancellation));
        return assets.FirstOrDefault(IsForHost) is { } asset ? OfferOf(asset, answer.Url) : null;
    }

    public Task<Fetched?> FetchAsync(Download download, CancellationToken cancellation) =>
        _downloader.FetchVerifiedAsync(download, cancellation);

    public void Dispose() => _downloader.Dispose();

    public override string ToString() => Address.Shown(_root);

    private bool IsForHost(JsonNode? asset) =>
        asset.Member("binary") is var binary
        && binary.Text("os") == host.System
        && binary.Text("architecture") == host.Processor
        && binary.Text("image_type") == "jre";

    private JsonArray Parse(string text)
    {
        try
        {
            var strict = new JsonDocumentOptions { AllowDuplicateProperties = false };
            return JsonNode.Parse(text, documentOptions: strict) as JsonArray
                ?? throw new JsonException();
        }
        catch (JsonException)
        {
            throw Malformed("is no list of releases");
        }
    }

    private JavaOffer OfferOf(JsonNode asset, Uri page)
    {
        var package = asset.Member("binary").Member("package");
        var checksum = Checksum.Of("sha256", package.Text("checksum"))
            ?? throw Malformed("states no SHA-256 checksum");
        if (
            package.Text("link") is not { } link
            || !Uri.TryCreate(page, link, out var url)
            || (url.IsFile && !page.IsFile)
        )
        {
            throw Malformed("has no link that can be followed");
        }

        var download = new Download(url)
        {
            StatedChecksum = checksum,
            Credentials = Credentials.InUrl(_root),
        };
        return new(asset.Text("release_name") ?? download.FileName, download);
    }

    private DiagnosticException Malformed(string fault) =>
        Failures.Unreachable.Exception(
            null,
            $"The answer of {this} {fault}.",
            "Check the address."
        );
}
