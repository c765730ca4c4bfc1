using System.Security.Cryptography;
using Microsoft.AspNetCore.Http;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Foundation.Downloads;

namespace PyFlink.Core.Tests.Foundation.Downloads;

public abstract class DownloadFixture : IDisposable
{
    private protected static DownloadProblems Codes => Problems.MavenDownloads;

    protected static byte[] Jar { get; } =
        TestZip.Of(
            (
                "a.txt",
                string.Concat(
                    Enumerable.Range(0, 30_000).Select(number => $"{number * 7919 % 10007} ")
                )
            )
        );

    protected static string JarSha256 => Convert.ToHexStringLower(SHA256.HashData(Jar));

    protected static string JarSha1 =>
        Checksum.Compute(HashAlgorithmName.SHA1, new MemoryStream(Jar));

    private protected TestProject Project { get; } = new();

    /// <summary>Whole files and leftovers, but not the cache's notes.</summary>
    protected string[] CachedFiles =>
        [
            .. Directory
                .EnumerateFiles(Project.Root.Path, "*", SearchOption.AllDirectories)
                .Where(path => Path.GetExtension(path) is ".jar" or ".partial"),
        ];

    public void Dispose()
    {
        Project.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static Task Send(HttpContext context, byte[] body) =>
        context.Response.Body.WriteAsync(body).AsTask();

    protected static RequestDelegate Serve(byte[] body) => context => Send(context, body);

    protected static RequestDelegate Answer(
        int status,
        string? header = null,
        string? value = null
    ) =>
        context =>
        {
            context.Response.StatusCode = status;
            if (header is not null)
            {
                context.Response.Headers[header] = value;
            }

            return Task.CompletedTask;
        };

    /// <summary>Each request gets the next handler, and the last one from then on.</summary>
    private protected static Task<LoopbackServer> StartAsync(params RequestDelegate[] handlers)
    {
        var served = -1;
        return LoopbackServer.StartAsync(context =>
            handlers[Math.Min(Interlocked.Increment(ref served), handlers.Length - 1)](context)
        );
    }

    private protected static Download JarAt(LoopbackServer server) => new(new(server.Url, "a.jar"));

    private protected async Task<Fetched?> FetchAsync(Download download)
    {
        using var downloader = Project.Context().OpenDownloader(Codes);
        return await downloader.FetchVerifiedAsync(download, Cancellation);
    }

    private protected async Task ExpectJarAsync(Download download) =>
        Assert.Equal(Jar, File.ReadAllBytes((await FetchAsync(download))!.Path));
}
