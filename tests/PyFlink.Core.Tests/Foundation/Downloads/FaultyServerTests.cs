using Microsoft.AspNetCore.Http;

namespace PyFlink.Core.Tests.Foundation.Downloads;

public sealed class FaultyServerTests : DownloadFixture
{
    public static TheoryData<string, string> Faults =>
        new()
        {
            { "throttles", Codes.Throttled.Code },
            { "fails", Codes.Unreachable.Code },
            { "stalls", Codes.Unreachable.Code },
            { "stalls midway", Codes.Unreachable.Code },
            { "truncates", Codes.Unreachable.Code },
            { "corrupts", Codes.ChecksumMismatch.Code },
            { "corrupts with no checksum", Problems.CorruptArchive.Code },
        };

    [Theory]
    [MemberData(nameof(Faults))]
    public async Task A_passing_fault_is_retried_and_a_lasting_one_is_coded(
        string fault,
        string code
    )
    {
        Project.Set(
            "FlinkDownloadTimeout",
            fault.StartsWith("stalls", StringComparison.Ordinal) ? "1" : "60"
        );
        await using var broken = await StartAsync(Fault(fault));
        await using var recovering = await StartAsync(Fault(fault), Serve(Jar));

        Assert.Equal(
            code,
            (await Assert.ThrowsAsync<DiagnosticException>(() => FetchAsync(JarAt(broken))))
                .Diagnostic
                .Code
        );
        Assert.Empty(CachedFiles);
        await ExpectJarAsync(JarAt(recovering));
    }

    [Fact]
    public async Task Retry_After_is_obeyed()
    {
        var refusedAt = DateTime.MaxValue;
        await using var server = await StartAsync(
            context =>
            {
                refusedAt = DateTime.UtcNow;
                return Answer(429, "Retry-After", "1")(context);
            },
            context =>
                (
                    DateTime.UtcNow - refusedAt > TimeSpan.FromSeconds(0.9)
                        ? Serve(Jar)
                        : Answer(400)
                )(context)
        );

        await ExpectJarAsync(JarAt(server));
    }

    [Fact]
    public async Task A_long_Retry_After_fails_at_once()
    {
        await using var server = await StartAsync(Answer(429, "Retry-After", "1800"));

        await Expect.ThrowsAsync(Codes.Throttled, () => FetchAsync(JarAt(server)), "1800 s");
        Assert.Single(server.Requests);
    }

    [Fact]
    public async Task Only_not_found_means_not_found()
    {
        await using var server = await StartAsync(Answer(404), Answer(400));

        Assert.Null(await FetchAsync(JarAt(server)));
        await Expect.ThrowsAsync(Codes.Unreachable, () => FetchAsync(JarAt(server)), "400");
    }

    [Fact]
    public async Task A_checksum_file_is_compared()
    {
        var sidecar = new string('0', 40);
        await using var server = await StartAsync(context =>
            context.Request.Path == "/a.jar.sha1"
                ? context.Response.WriteAsync($"{sidecar}  a.jar\n")
                : Send(context, Jar)
        );
        var download = JarAt(server) with { HasChecksumFile = true };

        await Expect.ThrowsAsync(
            Codes.ChecksumMismatch,
            () => FetchAsync(download),
            sidecar,
            JarSha1
        );
        sidecar = JarSha1.ToUpperInvariant();
        await ExpectJarAsync(download);
    }

    [Fact]
    public async Task A_file_that_differs_from_the_lock_is_refused()
    {
        await using var server = await StartAsync(Serve(Jar));

        await Expect.ThrowsAsync(
            Codes.LockedHashMismatch,
            () => FetchAsync(JarAt(server) with { LockedSha256 = new('a', 64) }),
            JarSha256
        );
        Assert.Empty(CachedFiles);
    }

    [Fact]
    public async Task An_endless_body_and_an_endless_redirect_are_cut_short()
    {
        await using var large = await StartAsync(Serve(Jar));
        await using var circular = await StartAsync(Answer(302, "Location", "/a.jar"));

        await Expect.ThrowsAsync(
            Problems.LimitExceeded,
            () => FetchAsync(JarAt(large) with { MaximumBytes = 1024 }),
            "1 KiB"
        );
        await Expect.ThrowsAsync(Codes.Unreachable, () => FetchAsync(JarAt(circular)), "redirects");
    }

    [Fact]
    public async Task Cancelling_ends_a_stalled_download()
    {
        using var cancellation = new CancellationTokenSource();
        await using var server = await StartAsync(async context =>
        {
            await cancellation.CancelAsync();
            await Fault("stalls")(context);
        });
        using var downloader = Project.Context().OpenDownloader(Codes);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            downloader.FetchAsync(JarAt(server), cancellation.Token)
        );
    }

    private static RequestDelegate Fault(string name) =>
        async context =>
        {
            var response = context.Response;
            byte[] flipped = [.. Jar[..500], (byte)~Jar[500], .. Jar[501..]];
            response.StatusCode = name switch
            {
                "throttles" => 429,
                "fails" => 503,
                _ => 200,
            };
            response.Headers["x-checksum-sha1"] = name == "corrupts" ? JarSha1 : null;
            response.ContentLength = Jar.Length;
            if (name != "stalls")
            {
                await Send(context, name is "stalls midway" or "truncates" ? Jar[..1000] : flipped);
            }

            await Task.Delay(
                name.StartsWith("stalls", StringComparison.Ordinal) ? Timeout.Infinite : 0,
                context.RequestAborted
            );
        };
}
