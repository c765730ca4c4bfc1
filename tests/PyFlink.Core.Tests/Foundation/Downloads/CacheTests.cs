using Microsoft.AspNetCore.Http;
using PyFlink.Core.Foundation.Downloads;

namespace PyFlink.Core.Tests.Foundation.Downloads;

public sealed class CacheTests : DownloadFixture
{
    [Fact]
    public async Task A_file_is_fetched_once_and_then_found_by_url_or_by_hash()
    {
        await using var server = await StartAsync(Serve(Jar));

        await ExpectJarAsync(JarAt(server));
        await ExpectJarAsync(JarAt(server));
        await ExpectJarAsync(new(new(server.Url, "mirror/a.jar")) { LockedSha256 = JarSha256 });

        Assert.Single(server.Requests);
    }

    [Fact]
    public async Task Damage_anywhere_in_the_cache_is_mended()
    {
        await using var server = await StartAsync(Serve(Jar));
        await ExpectJarAsync(JarAt(server));
        await ExpectJarAsync(JarAt(server));

        foreach (
            var file in Directory.GetFiles(Project.Root["cache"], "*", SearchOption.AllDirectories)
        )
        {
            File.WriteAllBytes(file, [.. File.ReadAllBytes(file)[..^3], .. "bad"u8]);
            await ExpectJarAsync(JarAt(server));
        }

        Assert.True(server.Requests.Count > 1);
    }

    [Fact]
    public async Task Many_builds_share_one_cache()
    {
        await using var server = await StartAsync(Serve(Jar));

        await Task.WhenAll(
            Enumerable
                .Range(0, 8)
                .Select(_ => Task.Run(() => ExpectJarAsync(JarAt(server)), Cancellation))
        );

        Assert.Single(CachedFiles);
    }

    [Fact]
    public async Task A_page_is_revalidated_and_serves_offline_as_does_its_absence()
    {
        await using var server = await StartAsync(context =>
        {
            context.Response.Headers.ETag = "\"1\"";
            return context.Request.Path != "/page/" ? Answer(404)(context)
                : context.Request.Headers.IfNoneMatch == "\"1\"" ? Answer(304)(context)
                : context.Response.WriteAsync("versions");
        });
        Download Page(string path) => new(new(server.Url, path)) { IsMutable = true };

        Assert.Equal(await FetchAsync(Page("page/")), await FetchAsync(Page("page/")));
        Assert.Null(await FetchAsync(Page("absent/")));
        Project.Set("FlinkOffline", "true");
        Assert.Equal("versions", File.ReadAllText((await FetchAsync(Page("page/")))!.Path));
        Assert.Null(await FetchAsync(Page("absent/")));
        await Expect.ThrowsAsync(
            Codes.NotCached,
            () => FetchAsync(Page("unseen/")),
            "dotnet restore"
        );
        Assert.Equal(
            [false, true, false],
            server.Requests.Select(request => request.Headers.ContainsKey("If-None-Match"))
        );
    }

    [Fact]
    public async Task A_name_from_a_server_stays_inside_the_cache()
    {
        await using var server = await StartAsync(Serve(Jar));

        var fetched = await FetchAsync(
            JarAt(server) with
            {
                FileName = "../../../../../../evil.jar",
            }
        );

        Assert.StartsWith(Project.Root["cache/v1/files"], Path.GetFullPath(fetched!.Path));
    }

    [Fact]
    public async Task A_local_file_is_used_in_place_whatever_its_folder_is_called()
    {
        var path = Project.Write("é 100%20 #1;x/a.jar", Jar);

        Assert.Equal(path, (await FetchAsync(new(Address.OfPath(path))))!.Path);
        Assert.Null(await FetchAsync(new(Address.OfPath(path + "x"))));
    }

    [Fact]
    public async Task A_cache_that_cannot_be_written_is_named()
    {
        await using var server = await StartAsync(Serve(Jar));
        Project.Set("FlinkCachePath", Project.Write("not-a-folder", ""));

        await Expect.ThrowsAsync(
            Problems.FileSystemFailure,
            () => FetchAsync(JarAt(server)),
            "FlinkCachePath"
        );
    }

    [Fact]
    public async Task A_part_is_read_where_the_server_allows_it()
    {
        await using var server = await StartAsync(
            context =>
                Answer(
                    206,
                    "Content-Range",
                    $"bytes {Jar.Length - 22}-{Jar.Length - 1}/{Jar.Length}"
                )(context)
                    .ContinueWith(_ => Send(context, Jar[^22..]))
                    .Unwrap(),
            Serve(Jar)
        );
        using var downloader = Project.Context().OpenDownloader(Codes);

        Assert.Equal(
            Jar[^22..],
            (await downloader.ReadRangeAsync(JarAt(server), null, 22, Cancellation))!.Bytes
        );
        Assert.Null(await downloader.ReadRangeAsync(JarAt(server), null, 22, Cancellation));
        Assert.Equal("bytes=-22", server.Requests.First().Headers["Range"]);
    }
}
