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
/// The step that turns packages.txt into <c>MavenReference</c> and <c>JarReference</c> items, ahead
/// of <see cref="JarRestore"/>. Jars that it names by URL are fetched, and their hashes locked.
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
        var text = Disk.FileExists(path) ? TextFile.Read(path) : "";
        var packages = PackagesFile.Parse(text, project);
        var lockFile = new LockFile(project, Section);
        var jars = await FetchAsync(context, packages.Downloads, lockFile, cancellation);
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

            var pinned = download with
            {
                LockedSha256 = sha256,
                IsMutable = lockFile.ForceEvaluate,
            };
            var jar = await downloader.FetchVerifiedAsync(pinned, cancellation)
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

        // A query may be a secret, so it stays out of the lock. Addresses that differ only there
        // are told apart by their order.
        var fetches = new List<Task<ProjectItem>>();
        foreach (var alike in downloads.DistinctBy(each => each.Url).GroupBy(each => $"{each}"))
        {
            string KeyAt(int index) => index == 0 ? alike.Key : $"{alike.Key}#{index + 1}";
            fetches.AddRange(alike.Select((each, index) => FetchOneAsync(each, KeyAt(index))));
        }

        var jars = await Task.WhenAll(fetches);
        var hashes = new JsonObject();
        foreach (var jar in jars.OrderBy(jar => jar["Url"].Text, StringComparer.Ordinal))
        {
            hashes.Add(jar["Url"].Text!, jar["Sha256"].Text);
        }

        lockFile.Save(hashes);
        return jars;
    }
}
