using System.Collections.Concurrent;
using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace PyFlink.Testing;

internal sealed record SeenRequest(
    string Method,
    string Path,
    IReadOnlyDictionary<string, string> Headers
);

/// <summary>An HTTP server on a free loopback port, which remembers what it was asked.</summary>
internal sealed class LoopbackServer : IAsyncDisposable
{
    private readonly WebApplication _application;

    private LoopbackServer(RequestDelegate handler)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        _application = builder.Build();
        _application.Run(context =>
        {
            var request = context.Request;
            var headers = request.Headers.ToDictionary(
                header => header.Key,
                header => header.Value.ToString(),
                StringComparer.OrdinalIgnoreCase
            );
            Requests.Enqueue(new(request.Method, request.Path.Value ?? "", headers));
            return handler(context);
        });
    }

    /// <summary>Ends with a slash.</summary>
    public Uri Url => new(_application.Urls.Single());

    public ConcurrentQueue<SeenRequest> Requests { get; } = new();

    public static async Task<LoopbackServer> StartAsync(RequestDelegate handler)
    {
        var server = new LoopbackServer(handler);
        await server._application.StartAsync();
        return server;
    }

    public static Task<LoopbackServer> ServeFolderAsync(string folder) => StartAsync(Files(folder));

    /// <summary>
    /// A handler that serves a folder's files whole, and index.html for a folder.
    /// </summary>
    public static RequestDelegate Files(string folder) =>
        async context =>
        {
            var path = Path.Join(folder, context.Request.Path.Value);
            path = Directory.Exists(path) ? Path.Join(path, "index.html") : path;
            if (!File.Exists(path))
            {
                context.Response.StatusCode = StatusCodes.Status404NotFound;
                return;
            }

            var content = await File.ReadAllBytesAsync(path, context.RequestAborted);
            context.Response.ContentType = path.EndsWith(".html", StringComparison.Ordinal)
                ? "text/html"
                : "application/octet-stream";
            context.Response.ContentLength = content.Length;
            await context.Response.Body.WriteAsync(content, context.RequestAborted);
        };

    public async ValueTask DisposeAsync()
    {
        await _application.StopAsync(new CancellationToken(canceled: true));
        await _application.DisposeAsync();
    }
}
