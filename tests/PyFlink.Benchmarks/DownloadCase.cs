using System.Security.Cryptography;
using Microsoft.AspNetCore.Http;
using PyFlink.Core.Foundation.Downloads;

namespace PyFlink.Benchmarks;

/// <summary>
/// Resolves and downloads a real graph with a cold cache, from a server that is 50 ms away.
/// </summary>
internal sealed class DownloadCase(PackedSdk sdk, Race race)
{
    public async Task RunAsync()
    {
        var references = JsonFile.Read(RealInputs.Shared("data/maven/cases.json"))["hadoop-aws"]![
            "items"
        ]!
            ["MavenReference"]
            .Elements()
            .Select(item =>
                (Coordinates: item.Text("Include")!, Exclusions: item.Text("Exclusions") ?? "")
            )
            .ToList();
        await using var server = await LoopbackServer.StartAsync(ServeAsync);
        using var workspace = new Workspace(sdk).WriteProject(
            items: string.Concat(
                references.Select(each =>
                    Workload.Item(
                        "MavenReference",
                        each.Coordinates,
                        ("Exclusions", each.Exclusions)
                    )
                )
            )
        );
        var settings = workspace.Root.Write(
            "settings.xml",
            $"<settings><mirrors><mirror><id>slow</id><mirrorOf>*</mirrorOf><url>{server.Url}</url></mirror></mirrors></settings>"
        );
        var dependencies = references.Select(each =>
            string.Join(
                " -",
                [
                    each.Coordinates,
                    .. each.Exclusions.Split(';', StringSplitOptions.RemoveEmptyEntries),
                ]
            )
        );
        var pom = workspace.Root.Write(
            "peer/pom.xml",
            TestMavenRepository.Pom("example:app:1", TestMavenRepository.Dependencies(dependencies))
        );

        // Maven starts with its plugins at hand, so that it too downloads only the graph.
        var local = workspace.Root["peer/local"];
        void ResetMaven()
        {
            BuildCases.Delete(local);
            Judges.RunAsync("cp", "-R", RealInputs.Workload("repository"), local).Wait();
        }

        var (ours, peer) = await race.RunAsync(
            new(workspace.Dotnet("restore"), () =>
                BuildCases.Delete(
                    workspace["obj"],
                    workspace["flink.lock.json"],
                    workspace.Root["cache"]
                )
            ),
            new(
                Judges.Command(
                    "mvn",
                    "-q",
                    "-B",
                    "-s",
                    settings,
                    "-f",
                    pom,
                    $"-Dmaven.repo.local={local}",
                    "org.apache.maven.plugins:maven-dependency-plugin:3.5.0:resolve"
                ),
                ResetMaven
            )
        );
        Race.Print(
            "hadoop-aws from a slow server: dotnet restore beside mvn dependency:resolve",
            ours.Seconds,
            peer.Seconds,
            "s"
        );
    }

    /// <summary>
    /// Like Maven Central, it gives a file's checksum in a header as well as beside it.
    /// </summary>
    private static async Task ServeAsync(HttpContext context)
    {
        await Task.Delay(50);
        var repository = RealInputs.Recorded("repository");
        var path = Path.Join(repository, context.Request.Path.Value);
        var isChecksum = path.EndsWith(".sha1", StringComparison.Ordinal);
        if ((isChecksum ? path[..^5] : path) is var file && File.Exists(file))
        {
            using var content = File.OpenRead(file);
            var sha1 = Checksum.Compute(HashAlgorithmName.SHA1, content);
            if (isChecksum)
            {
                await context.Response.WriteAsync(sha1);
                return;
            }

            context.Response.Headers["x-checksum-sha1"] = sha1;
        }

        await LoopbackServer.Files(repository)(context);
    }
}
