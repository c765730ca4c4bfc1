using System.Text.Json.Nodes;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Resolution.Locking;
using PyFlink.Core.Resolution.Maven;

namespace PyFlink.Core.Platforms.OciDataFlow;

/// <summary>
/// The step that turns packages.txt into <c>MavenReference</c> and <c>JarReference</c> items, ahead of <see cref="JarRestore"/>.
/// Jars that it names by URL are fetched, and their hashes locked.
/// </summary>
internal static class PackagesRestore
{
    private const string Section = "jarUrls";

    public static Task<IReadOnlyList<ProjectItem>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    ) => LockFile.Step(context, "packages", Section).RunForItemsAsync(RestoreAsync, cancellation);

    private static async Task<IReadOnlyList<ProjectItem>> RestoreAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var project = context.Project;
        var path = project.FullPath(PackagesFile.FileName);
        var packages = PackagesFile.Parse(
            Disk.FileExists(path) ? TextFile.Read(path) : "",
            project
        );
        var jars = await FetchAsync(
            context,
            packages.Downloads,
            new(project, Section),
            cancellation
        );
        return [.. packages.Items, .. jars];
    }

    private static async Task<ProjectItem[]> FetchAsync(
        BuildContext context,
        List<Download> downloads,
        LockFile lockFile,
        CancellationToken cancellation
    )
    {
        if (downloads.Count == 0)
        {
            lockFile.Save(null);
            return [];
        }

        var locked = lockFile.Read();
        using var downloader = context.OpenDownloader(Problems.MavenDownloads);
        async Task<ProjectItem> FetchOneAsync(Download download, string key)
        {
            var sha256 = locked.Text(key);
            if (sha256 is null)
            {
                lockFile.RequireChangeAllowed($"{download} is new", download.Location);
            }
            else if (sha256.Length != 64 || !sha256.All(char.IsAsciiHexDigit))
            {
                throw lockFile.Damaged($"the hash of {download} is not a SHA-256");
            }

            var jar = await downloader.FetchVerifiedAsync(
                download with
                {
                    LockedSha256 = sha256,
                    IsMutable = lockFile.ForceEvaluate,
                },
                cancellation
            )
                ?? throw Problems.MissingJarUrl.Exception(
                    download.Location,
                    $"There is no file at {download}.",
                    "Correct the address."
                );
            try
            {
                downloader.Cache.VerifyArchive(jar.Path, jar.Sha256, cancellation);
            }
            catch (DiagnosticException exception)
            {
                throw new DiagnosticException(exception.Diagnostic.MovedTo(download.Location!));
            }

            return ProjectItem
                .Create(ItemKinds.JarReference, jar.Path, download.Location!)
                .With("Url", key)
                .With("Sha256", jar.Sha256);
        }

        // A query may be a secret, so it stays out of the lock. Addresses that differ only there are told apart by their order.
        var jars = await Task.WhenAll(
            downloads
                .DistinctBy(download => download.Url)
                .GroupBy(download => download.ToString())
                .SelectMany(alike =>
                    alike.Select(
                        (each, index) =>
                            FetchOneAsync(each, index == 0 ? alike.Key : $"{alike.Key}#{index + 1}")
                    )
                )
        );
        lockFile.Save(
            new JsonObject(
                jars.OrderBy(jar => jar["Url"].Text, StringComparer.Ordinal)
                    .Select(jar =>
                        KeyValuePair.Create(jar["Url"].Text!, (JsonNode?)jar["Sha256"].Text)
                    )
            )
        );
        return jars;
    }
}
