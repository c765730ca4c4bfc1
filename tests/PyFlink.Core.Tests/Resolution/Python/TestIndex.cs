using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;

namespace PyFlink.Core.Tests.Resolution.Python;

/// <summary>A package index on loopback, with the features that a test switches on.</summary>
internal sealed class TestIndex(params IEnumerable<TestWheel> wheels) : IAsyncDisposable
{
    private LoopbackServer? _server;

    public List<TestWheel> Wheels { get; } = [.. wheels];

    public bool Json { get; init; }

    public bool PromisesMetadata { get; init; }

    public bool ServesMetadata { get; init; }

    public bool ServesRanges { get; init; }

    /// <summary>"user:password", when it wants them.</summary>
    public string? Login { get; init; }

    public HashSet<string> YankedVersions { get; } = [];

    public Uri Root => _server!.Url;

    public string Url => Root + "simple";

    /// <summary>Each request's path, with " (range)" after a partial one.</summary>
    public List<string> Requests =>
        [
            .. _server!.Requests.Select(request =>
                request.Path + (request.Headers.ContainsKey("Range") ? " (range)" : "")
            ),
        ];

    public static string Sha256(byte[] content) =>
        Convert.ToHexStringLower(SHA256.HashData(content));

    public async Task<TestIndex> StartAsync()
    {
        _server = await LoopbackServer.StartAsync(AnswerAsync);
        return this;
    }

    public void ForgetRequests() => _server!.Requests.Clear();

    public ValueTask DisposeAsync() => _server!.DisposeAsync();

    private Task AnswerAsync(HttpContext context)
    {
        var (path, response) = (context.Request.Path.Value!, context.Response);
        var wheel = Wheels.Find(each =>
            path.StartsWith("/files/" + each.FileName, StringComparison.Ordinal)
        );
        var listed = Wheels.FindAll(each => path == $"/simple/{each.Name}/");
        response.StatusCode =
            Login is not null
            && context.Request.Headers.Authorization
                != "Basic " + Convert.ToBase64String(Encoding.UTF8.GetBytes(Login))
                ? 401
            : listed.Count > 0
            || (
                wheel is not null
                && (ServesMetadata || path.EndsWith(".whl", StringComparison.Ordinal))
            )
                ? 200
            : 404;
        if (response.StatusCode != 200)
        {
            return Task.CompletedTask;
        }

        if (wheel is null)
        {
            var asJson = Json && context.Request.Headers.Accept.ToString().Contains("v1+json");
            response.ContentType = asJson ? "application/vnd.pypi.simple.v1+json" : "text/html";
            return response.WriteAsync(
                asJson ? JsonPage(listed) : string.Concat(listed.Select(Link))
            );
        }

        var content = path.EndsWith(".whl", StringComparison.Ordinal)
            ? wheel.ToBytes()
            : Encoding.UTF8.GetBytes(wheel.Metadata);
        if (ServesRanges && context.Request.GetTypedHeaders().Range?.Ranges.Single() is { } range)
        {
            var from = (int)(range.From ?? Math.Max(0, content.Length - range.To!.Value));
            var end = (int)
                Math.Min(content.Length, range.From is null ? content.Length : range.To!.Value + 1);
            (response.StatusCode, response.Headers.ContentRange) = (
                206,
                $"bytes {from}-{end - 1}/{content.Length}"
            );
            content = content[from..end];
        }

        return response.Body.WriteAsync(content).AsTask();
    }

    private string Link(TestWheel wheel) =>
        $"<A HREF='../../files/{Uri.EscapeDataString(wheel.FileName)}"
        + $"#sha256={Sha256(wheel.ToBytes())}' data-requires-python='&gt;=3.6'"
        + (PromisesMetadata ? " data-dist-info-metadata=true" : "")
        + (YankedVersions.Contains(wheel.Version) ? " data-yanked='broken &amp; bad'" : "")
        + ">file</A>";

    private string JsonPage(List<TestWheel> listed) =>
        new JsonObject
        {
            ["meta"] = new JsonObject { ["api-version"] = "1.3" },
            ["files"] = listed
                .Select(wheel =>
                    (JsonNode?)
                        new JsonObject
                        {
                            ["filename"] = wheel.FileName,
                            ["url"] = "/files/" + wheel.FileName,
                            ["hashes"] = new JsonObject { ["sha256"] = Sha256(wheel.ToBytes()) },
                            ["requires-python"] = null,
                            ["core-metadata"] = PromisesMetadata
                                ? new JsonObject
                                {
                                    ["sha256"] = Sha256(Encoding.UTF8.GetBytes(wheel.Metadata)),
                                }
                                : false,
                            ["yanked"] = YankedVersions.Contains(wheel.Version)
                                ? "broken & bad"
                                : false,
                        }
                )
                .ToJsonArray(),
        }.ToJsonString();
}
