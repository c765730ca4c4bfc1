using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Engines.Local.Toolchain;

/// <summary>
/// Installs for this machine, from the sources that the build uses: with uv, or with the
/// interpreter's own venv and pip where uv cannot be had.
/// </summary>
internal sealed class PackageInstaller(
    BuildContext context,
    LocalPython python,
    Action<string> say,
    UvSource? source = null
)
{
    private readonly UvSource _source = source ?? new(context, say);

    /// <summary>A folder of the cache with these packages in it, ready for PYTHONPATH.</summary>
    /// <param name="options">Such as both uv and pip know.</param>
    public async Task<string> FolderWithAsync(
        IReadOnlyList<string> requirements,
        string[] options,
        CancellationToken cancellation
    )
    {
        // In another project's index, the same name may be another package.
        var sources = await ProjectSources.ReadAsync(context, cancellation);
        var key = new Fingerprint()
            .Add([python.Executable, python.Version.ToString(), .. options, .. requirements])
            .Add(sources.Indexes.Concat(sources.Wheelhouses).Select(Address.Shown));
        var folder = CachedFolder.Of(context, "host-packages", key.ToString()[..12]);
        await folder.EnsureAsync(
            say,
            async () =>
            {
                say(Passwords.Hide($"Installing {Wording.List(requirements)} for this machine."));
                Directory.CreateDirectory(folder.Path);
                string[] all = ["--target", folder.Path, .. options];
                await InstallAsync(new(requirements) { Options = all }, cancellation);
            },
            cancellation
        );
        return folder.Path;
    }

    /// <summary>Makes an empty virtual environment.</summary>
    /// <returns>The installer that fills it.</returns>
    public async Task<PackageInstaller> CreateEnvironmentAsync(
        string folder,
        CancellationToken cancellation
    )
    {
        var uv = await FindUvAsync(cancellation);
        var venv = uv?.Command(["venv", "--no-config", "-p", python.Executable, folder], [])
            ?? python.Command(context.Machine, "-m", "venv", folder);
        var elsewhere = venv with { WorkingFolder = Path.GetDirectoryName(folder) };
        var made = await elsewhere.RunAsync(cancellation);
        if (made.ExitCode != 0)
        {
            var reason = (made.Errors + made.Output).Trim();
            throw Problems.EnvironmentFailed.Exception(
                null,
                $"No virtual environment can be made of '{python.Executable}': {reason}",
                uv is null
                    ? $"On Debian and Ubuntu, install python{python.Version.ToString(2)}-venv."
                    : "Name another interpreter with LocalPython."
            );
        }

        return new(context, python with { Executable = LocalPython.PathIn(folder) }, say, _source);
    }

    public async Task InstallAsync(Installation installation, CancellationToken cancellation)
    {
        var sources = await ProjectSources.ReadAsync(context, cancellation);
        var uv = await FindUvAsync(cancellation);
        using var scratch = new ScratchFolder();
        var command = uv is null
            ? await new PipInstall(context, sources, scratch).CommandAsync(
                python,
                installation,
                cancellation
            )
            : new UvInstall(uv, sources, scratch).Command(python, installation);
        if (await InstallerOutput.RunAsync(command, say, cancellation) is not { } reasons)
        {
            return;
        }

        var what = $"{Wording.List(installation.Requirements)} for Python {python.Version}";
        var lack = _source.Lack.Length > 0 ? $"\nuv was not used: {_source.Lack}" : "";
        throw Problems.EnvironmentFailed.Exception(
            null,
            $"{(uv is null ? "pip" : "uv")} cannot install {what}:{reasons}{lack}",
            context.Project[RestoreProperties.FlinkOffline].Flag()
                ? "FlinkOffline is set: run once without it."
                : "Check the package index, or prepare a virtual environment yourself and name it "
                    + "with LocalPython."
        );
    }

    private async Task<Uv?> FindUvAsync(CancellationToken cancellation) =>
        python.Version.Minor < Uv.OldestPython ? null : await _source.FindAsync(cancellation);
}
