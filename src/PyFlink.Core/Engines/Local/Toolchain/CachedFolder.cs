using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Engines.Local.Toolchain;

/// <summary>
/// A folder of the cache that another program fills. A virtual environment cannot be renamed into
/// place, so a marker that is written last says that it is whole, and a lock keeps a second run out
/// meanwhile.
/// </summary>
internal sealed record CachedFolder(string Path)
{
    public bool IsComplete => File.Exists(Marker);

    private string Marker => System.IO.Path.Combine(Path, ".complete");

    /// <param name="names">The path below the cache. Sdk.targets must exclude its top.</param>
    public static CachedFolder Of(BuildContext context, params string[] names) =>
        new(System.IO.Path.Combine([context.CacheFolder, .. names]));

    public async Task EnsureAsync(
        Action<string> say,
        Func<Task> fill,
        CancellationToken cancellation
    )
    {
        if (IsComplete)
        {
            return;
        }

        using var held = await LockAsync(say, cancellation);
        if (IsComplete)
        {
            return;
        }

        if (Directory.Exists(Path))
        {
            Directory.Delete(Path, recursive: true);
        }

        try
        {
            await fill();
            AtomicFile.Write(Marker, "");
        }
        catch
        {
            ScratchFolder.Discard(Path);
            throw;
        }
    }

    /// <summary>Has the folder made again when it is next needed.</summary>
    public void Invalidate() => File.Delete(Marker);

    private async Task<FileStream> LockAsync(Action<string> say, CancellationToken cancellation)
    {
        var path = Path + ".lock";
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(path)!);
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                return new(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.None);
            }
            catch (IOException) when (File.Exists(path))
            {
                if (attempt == 0)
                {
                    say($"Waiting for another run to finish '{Path}'.");
                }

                await Task.Delay(250, cancellation);
            }
        }
    }
}
