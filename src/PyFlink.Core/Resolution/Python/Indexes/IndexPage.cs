using System.Text;
using System.Text.Json;
using AngleSharp.Html.Parser;
using AngleSharp.Html.Parser.Tokens;
using AngleSharp.Text;
using PyFlink.Core.Foundation.Downloads;

namespace PyFlink.Core.Resolution.Python.Indexes;

/// <summary>Reads a list of files in the simple repository API: JSON (PEP 691) or HTML (PEP 503).</summary>
internal static class IndexPage
{
    public const string Accept =
        "application/vnd.pypi.simple.v1+json, application/vnd.pypi.simple.v1+html;q=0.2, text/html;q=0.01";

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
        if (
            contentType?.EndsWith("json", StringComparison.OrdinalIgnoreCase) is not true
            && text.AsSpan().TrimStart() is not ['{', ..]
        )
        {
            return ParseHtml(text, url, location);
        }

        try
        {
            using var json = JsonDocument.Parse(text);
            CheckVersion(Text(Member(json.RootElement, "meta"), "api-version"), url, location);
            return Member(json.RootElement, "files") is { ValueKind: JsonValueKind.Array } files
                ?
                [
                    .. files
                        .EnumerateArray()
                        .Select(file => ReadFile(file, url))
                        .OfType<PackageFile>(),
                ]
                : throw Invalid(url, location, "it has no list of files");
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            throw Invalid(url, location, "it is not valid JSON");
        }
    }

    private static PackageFile? ReadFile(JsonElement file, Uri page)
    {
        // PEP 714 renamed the key, because old versions of pip fail on it.
        var metadata = Member(file, "core-metadata")
            is { ValueKind: not JsonValueKind.Undefined } renamed
            ? renamed
            : Member(file, "dist-info-metadata");
        return
            Link(page, Text(file, "url")) is { } url
            && PackageFile.Listed(Text(file, "filename") ?? Address.FileName(url), url)
                is { } listed
            ? listed with
            {
                Hash = PackageFile.BestHash(algorithm => Text(Member(file, "hashes"), algorithm))
                    ?? listed.Hash,
                RequiresPython = Text(file, "requires-python"),
                Yanked =
                    Member(file, "yanked").ValueKind == JsonValueKind.True ? ""
                    : Text(file, "yanked") is { Length: > 0 } reason ? reason
                    : null,
                HasMetadata = metadata.ValueKind is JsonValueKind.True or JsonValueKind.Object,
                MetadataHash = PackageFile.BestHash(algorithm => Text(metadata, algorithm)),
            }
            : null;
    }

    /// <summary>Tokens are enough, and unlike a tree they cost nothing for deep nesting.</summary>
    private static List<PackageFile> ParseHtml(string text, Uri page, Location? location)
    {
        var files = new List<PackageFile>();
        using var source = new TextSource(text);
        foreach (
            var tag in source
                .Tokenize(options: null)
                .OfType<HtmlTagToken>()
                .Where(tag => tag.Type == HtmlTokenType.StartTag)
        )
        {
            string? Attribute(string name) =>
                tag.Attributes.FindIndex(each => each.Name == name) is >= 0 and var index
                    ? tag.Attributes[index].Value
                    : null;

            if (tag.Name == "base")
            {
                page = Link(page, Attribute("href")) ?? page;
            }
            else if (tag.Name == "meta" && Attribute("name") == "pypi:repository-version")
            {
                CheckVersion(Attribute("content"), page, location);
            }
            else if (
                tag.Name == "a"
                && Link(page, Attribute("href")) is { } url
                && PackageFile.Listed(Address.FileName(url), url) is { } listed
            )
            {
                var metadata = Attribute("data-core-metadata")
                    ?? Attribute("data-dist-info-metadata");
                files.Add(
                    listed with
                    {
                        RequiresPython = Attribute("data-requires-python"),
                        Yanked = Attribute("data-yanked"),
                        HasMetadata = metadata is not (null or "false"),
                        MetadataHash = PackageFile.HashIn(metadata ?? ""),
                    }
                );
            }
        }

        return files;
    }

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
            throw Invalid(
                url,
                location,
                $"it speaks version {version} of the API, and only 1 is known"
            );
        }
    }

    private static DiagnosticException Invalid(Uri url, Location? location, string reason) =>
        Problems.InvalidIndexPage.Exception(
            location,
            $"{Address.Shown(url)} is not a page of a package index: {reason}.",
            "Check the index's address, which usually ends in /simple/."
        );
}
