using PyFlink.Core.Diagnostics;
using PyFlink.Core.Downloads;
using PyFlink.Core.Hosting;
using PyFlink.Core.Projects;
using PyFlink.Core.Python.Indexes;
using PyFlink.Core.Python.Inputs;

namespace PyFlink.Core.Running.Toolchain;

/// <summary>Installs for this machine, from the sources that the build uses.</summary>
internal sealed class PackageInstaller(BuildContext context, LocalPython python, Action<string> say)
{
    private const int ShownLines = 12;

    /// <summary>A folder of the cache with these packages in it, as <c>pip install --target</c> leaves them.</summary>
    public async Task<string> FolderWithAsync(IReadOnlyList<string> requirements, string[] options, CancellationToken cancellation)
    {
        var key = new Fingerprint().Add([python.Executable, python.Version.ToString(), .. options, .. requirements]).ToString()[..12];
        var folder = new CachedFolder(Path.Combine(FileCache.FolderOf(context), "host-packages", key));
        await folder.EnsureAsync(say, async () =>
        {
            say($"Installing {Spelling.List(requirements)} for this machine.");
            await InstallAsync(["--target", folder.Path, .. options, "--", .. requirements], Spelling.List(requirements), cancellation);
        }, cancellation);
        return folder.Path;
    }

    /// <param name="what">For the error.</param>
    public async Task InstallAsync(string[] arguments, string what, CancellationToken cancellation)
    {
        var sources = await SourcesAsync(cancellation);
        var offline = context.Project["FlinkOffline"].Flag();
        var variables = new Dictionary<string, string?>(LocalPython.CleanVariables.Concat(sources.PipVariables(offline)))
        {
            ["PIP_USER"] = "0",
            ["PIP_TARGET"] = null,
            ["PIP_PREFIX"] = null,
            ["PIP_REQUIRE_VIRTUALENV"] = "0",
        };
        var errors = new List<string>();
        var pip = python.Command(context.Machine,
            ["-m", "pip", "install", "--disable-pip-version-check", "--no-input", "--prefer-binary", .. arguments]);
        var exitCode = await (pip with { Variables = variables, WorkingFolder = Path.GetDirectoryName(python.Executable) })
            .RunAsync(ShowProgress, errors.Add, cancellation);
        cancellation.ThrowIfCancellationRequested();
        if (exitCode != 0)
        {
            var reasons = string.Concat(errors.TakeLast(ShownLines).Select(line => "\n  " + line));
            throw Problems.EnvironmentFailed.Exception(null, $"pip cannot install {what} for Python {python.Version}:{reasons}",
                offline
                    ? "FlinkOffline is set: run once without it."
                    : "Check the package index, or prepare a virtual environment yourself and name it with LocalPython.");
        }
    }

    /// <summary>A requirements file may name a private index too. The build has said whatever there is to say about that file.</summary>
    private async Task<PackageSources> SourcesAsync(CancellationToken cancellation)
    {
        var quiet = context with { Log = new() };
        using var downloader = Downloader.For(quiet, Problems.PythonDownloads);
        return PackageSources.Read(quiet, (await PythonRequest.ReadAsync(quiet, downloader, cancellation)).Options);
    }

    private void ShowProgress(string line)
    {
        if (line.TrimStart().Split(' ') is ["Collecting" or "Downloading" or "Installing", ..])
        {
            say("  " + line.Trim());
        }
    }
}
