using System.Text;
using System.Text.Json;
using AngleSharp.Html.Parser;
using AngleSharp.Html.Parser.Tokens;
using AngleSharp.Text;
using PyFlink.Core.Foundation.Downloads;

namespace PyFlink.Core.Resolution.Python.Indexes;

/// <summary>Reads a page of the simple repository API: JSON (PEP 691) or HTML (PEP 503).</summary>
internal static class IndexPage
{
    public const string Accept =
        "application/vnd.pypi.simple.v1+json, "
        + "application/vnd.pypi.simple.v1+html;q=0.2, text/html;q=0.01";

    public const int MaximumBytes = 256 << 20;

    /// <param name="url">Where the page came from, after redirects.</param>
    public static List<PackageFile> Parse(
        byte[] content,
        string? contentType,
        Uri url,
        Location? location
    )
    {
        var text = TextFile.Decode(content, Address.Shown(url), Encoding.UTF8);
        var isJson = contentType?.EndsWith("json", StringComparison.OrdinalIgnoreCase) is true;
        if (!isJson && !text.AsSpan().TrimStart().StartsWith('{'))
        {
            return ParseHtml(text, url, location);
        }

        try
        {
            using var json = JsonDocument.Parse(text);
            CheckVersion(Text(Member(json.RootElement, "meta"), "api-version"), url, location);
            var files = Member(json.RootElement, "files");
            if (files.ValueKind != JsonValueKind.Array)
            {
                throw Invalid(url, location, "it has no list of files");
            }

            return
            [
                .. files.EnumerateArray().Select(file => ReadFile(file, url)).OfType<PackageFile>(),
            ];
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            throw Invalid(url, location, "it is not valid JSON");
        }
    }

    private static PackageFile? ReadFile(JsonElement file, Uri page)
    {
        if (Listed(page, Text(file, "url"), Text(file, "filename")) is not { } listed)
        {
            return null;
        }

        // PEP 714 renamed the key, because old versions of pip fail on it.
        if (!file.TryGetProperty("core-metadata", out var metadata))
        {
            metadata = Member(file, "dist-info-metadata");
        }

        var reason = Text(file, "yanked") ?? "";
        var isYanked = reason.Length > 0 || Member(file, "yanked").ValueKind == JsonValueKind.True;
        return listed with
        {
            Hash = BestHash(Member(file, "hashes")) ?? listed.Hash,
            RequiresPython = Text(file, "requires-python"),
            Yanked = isYanked ? reason : null,
            HasMetadata = metadata.ValueKind is JsonValueKind.True or JsonValueKind.Object,
            MetadataHash = BestHash(metadata),
        };
    }

    private static Checksum? BestHash(JsonElement hashes) =>
        PackageFile.BestHash(algorithm => Text(hashes, algorithm));

    /// <summary>Tokens are enough, and unlike a tree they cost nothing for deep nesting.</summary>
    private static List<PackageFile> ParseHtml(string text, Uri page, Location? location)
    {
        var files = new List<PackageFile>();
        using var source = new TextSource(text);
        var tags = source.Tokenize(options: null).OfType<HtmlTagToken>();
        foreach (var tag in tags.Where(tag => tag.Type == HtmlTokenType.StartTag))
        {
            if (tag.Name == "base")
            {
                page = Link(page, Attribute(tag, "href")) ?? page;
            }
            else if (tag.Name == "meta" && Attribute(tag, "name") == "pypi:repository-version")
            {
                CheckVersion(Attribute(tag, "content"), page, location);
            }
            else if (tag.Name == "a" && Listed(page, Attribute(tag, "href")) is { } listed)
            {
                files.Add(WithAttributes(listed, tag));
            }
        }

        return files;
    }

    private static PackageFile WithAttributes(PackageFile file, HtmlTagToken anchor)
    {
        var metadata = Attribute(anchor, "data-core-metadata")
            ?? Attribute(anchor, "data-dist-info-metadata");
        return file with
        {
            RequiresPython = Attribute(anchor, "data-requires-python"),
            Yanked = Attribute(anchor, "data-yanked"),
            HasMetadata = metadata is not (null or "false"),
            MetadataHash = PackageFile.HashIn(metadata ?? ""),
        };
    }

    private static string? Attribute(HtmlTagToken tag, string name)
    {
        var index = tag.Attributes.FindIndex(each => each.Name == name);
        return index < 0 ? null : tag.Attributes[index].Value;
    }

    private static PackageFile? Listed(Uri page, string? href, string? fileName = null) =>
        Link(page, href) is { } url
            ? PackageFile.Listed(fileName ?? Address.FileName(url), url)
            : null;

    /// <summary>A server may not point at this machine's files.</summary>
    private static Uri? Link(Uri page, string? href) =>
        Uri.TryCreate(page, href?.Trim(), out var url)
        && (url.Scheme is "https" or "http" || (url.IsFile && page.IsFile))
            ? url
            : null;

    private static JsonElement Member(JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out var member)
            ? member
            : default;

    private static string? Text(JsonElement element, string name) =>
        Member(element, name) is { ValueKind: JsonValueKind.String } text ? text.GetString() : null;

    private static void CheckVersion(string? version, Uri url, Location? location)
    {
        if (version is not null && version.Split('.')[0] != "1")
        {
            var reason = $"it speaks version {version} of the API, and only 1 is known";
            throw Invalid(url, location, reason);
        }
    }

    private static DiagnosticException Invalid(Uri url, Location? location, string reason) =>
        Problems.InvalidIndexPage.Exception(
            location,
            $"{Address.Shown(url)} is not a page of a package index: {reason}.",
            "Check the index's address, which usually ends in /simple/."
        );
}
