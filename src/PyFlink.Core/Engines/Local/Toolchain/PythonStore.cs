using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Engines.Local.Toolchain;

/// <summary>The interpreters that uv has fetched into the cache, one for a minor version.</summary>
internal sealed class PythonStore(
    BuildContext context,
    PythonProbe probe,
    UvSource source,
    Action<string> say
)
{
    /// <summary>The path of a fetched Python 3, or null.</summary>
    public string? Find(int minor) =>
        FolderOf(minor) is { IsComplete: true } folder ? ProgramIn(folder, minor) : null;

    public async Task<LocalPython> FetchAsync(int minor, CancellationToken cancellation)
    {
        var folder = FolderOf(minor);
        if (folder.IsComplete && await DescribeAsync(minor, cancellation) is null)
        {
            folder.Invalidate();
        }

        await folder.EnsureAsync(say, () => InstallAsync(minor, cancellation), cancellation);
        return await DescribeAsync(minor, cancellation)
            ?? throw Failure(minor, $"the one in '{folder.Path}' does not run.");
    }

    /// <summary>The dot passes over the link that uv names for the minor version alone.</summary>
    private static string? ProgramIn(CachedFolder folder, int minor)
    {
        var prefix = $"cpython-3.{minor}.";
        var home = Array.Find(Directory.GetDirectories(folder.Path), path =>
            Path.GetFileName(path).StartsWith(prefix, StringComparison.Ordinal)
        );
        return home is null ? null : LocalPython.FindIn(home);
    }

    private static DiagnosticException Failure(int minor, string reason) =>
        Problems.PythonNotFetched.Exception(
            null,
            $"Python 3.{minor} cannot be fetched: {reason}",
            "Check the network and the package index; PythonDownloadMirror names another source "
                + $"of interpreters. Or install Python 3.{minor}, or name one with LocalPython."
        );

    private async Task InstallAsync(int minor, CancellationToken cancellation)
    {
        var folder = FolderOf(minor).Path;
        var mirror = Fetching.Mirror(context, RunProperties.PythonDownloadMirror);
        var uv = await source.FindAsync(cancellation)
            ?? throw Failure(minor, $"that takes uv, and {source.Lack}");
        var variables = new Dictionary<string, string?> { ["UV_PYTHON_INSTALL_DIR"] = folder };
        if (mirror is not null)
        {
            variables["UV_PYTHON_INSTALL_MIRROR"] = mirror.AbsoluteUri.TrimEnd('/');
        }

        say($"Fetching Python 3.{minor} with uv.");
        string[] arguments = ["--no-config", "--no-bin", "--no-registry", $"3.{minor}"];
        var command = uv.Command(["python", "install", .. arguments], variables);
        if (await InstallerOutput.RunAsync(command, say, cancellation) is { } reasons)
        {
            throw Failure(minor, $"uv says:{reasons}");
        }

        var python = await DescribeAsync(minor, cancellation)
            ?? throw Failure(minor, "what uv fetched does not run on this machine.");
        say($"Fetched Python {python.Version} into '{folder}'.");
    }

    private async Task<LocalPython?> DescribeAsync(int minor, CancellationToken cancellation) =>
        ProgramIn(FolderOf(minor), minor) is { } program
            ? await probe.DescribeAsync([program], cancellation)
            : null;

    private CachedFolder FolderOf(int minor) =>
        CachedFolder.Of(context, "toolchain", "python", $"3.{minor}-{HostPlatform.Current}");
}
