using PyFlink.Core.Diagnostics;
using PyFlink.Core.Downloads;
using PyFlink.Core.Hosting;
using PyFlink.Core.Projects;
using PyFlink.Core.Runtimes;

namespace PyFlink.Core.Running.Toolchain;

/// <summary>
/// A Python that has the service's PyFlink and nothing else, so that a package which the zip lacks is missed here too. Projects
/// share one virtual environment per release and interpreter.
/// </summary>
internal sealed class PythonEnvironment(BuildContext context, Target target, Action<string> say)
{
    private readonly EngineNeeds _needs = EngineNeeds.Of(target);

    public async Task<LocalPython> PrepareAsync(CancellationToken cancellation)
    {
        var python = await LocalPython.FindAsync(context, target, cancellation);
        if (context.Project["LocalPython"].Text is not null && _needs.IsServedBy(python))
        {
            return python with { IsNamed = true };
        }

        var name = $"{_needs.Engine.ToLowerInvariant()}-{_needs.Release}-py{python.Version.ToString(2)}-{new Fingerprint().Add(python.Executable).ToString()[..8]}";
        var folder = new CachedFolder(Path.Combine(FileCache.FolderOf(context), "environments", name));

        // The second try is for an environment that has decayed, as when its interpreter was upgraded.
        for (var attempt = 0; attempt < 2; attempt++)
        {
            var isNew = false;
            await folder.EnsureAsync(say, () =>
            {
                isNew = true;
                return CreateAsync(python, folder.Path, cancellation);
            }, cancellation);
            if (await LocalPython.DescribeAsync(new(context.Machine, LocalPython.PathIn(folder.Path), []), cancellation) is { } made
                && _needs.IsServedBy(made))
            {
                return made;
            }

            folder.Invalidate();
            if (isNew)
            {
                break;
            }
        }

        throw Problems.EnvironmentFailed.Exception(null, $"After pip's work, '{folder.Path}' has no {target.Runtime.Name}.",
            "Prepare a virtual environment yourself, and name it with LocalPython.");
    }

    private async Task CreateAsync(LocalPython python, string folder, CancellationToken cancellation)
    {
        say($"Installing {_needs.Name} for Python {python.Version} in '{folder}'. This is done once, and takes some minutes.");
        var made = await (python.Command(context.Machine, "-m", "venv", folder) with { WorkingFolder = Path.GetDirectoryName(folder) })
            .RunAsync(cancellation);
        if (made.ExitCode != 0)
        {
            throw Problems.EnvironmentFailed.Exception(null,
                $"'{python.Executable}' cannot make a virtual environment: {(made.Errors + made.Output).Trim()}",
                $"On Debian and Ubuntu, install python{python.Version.ToString(2)}-venv.");
        }

        // The Beam of Flink 1.x imports pkg_resources, which newer setuptools lack.
        string[] wanted = [.. _needs.Requirements];
        var pip = new PackageInstaller(context, python with { Executable = LocalPython.PathIn(folder) }, say);
        var isServicesPython = python.Version.Minor == target.Runtime.PythonVersion.Minor;
        if (isServicesPython && await TryPinnedAsync(pip, wanted, cancellation))
        {
            return;
        }

        await pip.InstallAsync(wanted, wanted[0], cancellation);
        if (isServicesPython)
        {
            context.Log.Report(Problems.EnvironmentDiffers.At(null,
                "numpy, pandas and PyFlink's other packages cannot be had here at the service's versions, so pip chose others.",
                "Results may differ from the service's."));
        }
    }

    private async Task<bool> TryPinnedAsync(PackageInstaller pip, string[] wanted, CancellationToken cancellation)
    {
        // pip reads the path of a constraints file as a URL, so it is kept out of the user's folders.
        using var scratch = new ScratchFolder();
        var pins = target.Runtime.PythonPackages.Where(package => package.Owned).Select(package => $"{package.Name}=={package.Version}");
        await File.WriteAllLinesAsync(scratch["constraints.txt"], pins, cancellation);
        try
        {
            await pip.InstallAsync(["--constraint", scratch["constraints.txt"], .. wanted], wanted[0], cancellation);
            return true;
        }
        catch (DiagnosticException exception) when (exception.Is(Problems.EnvironmentFailed))
        {
            return false;
        }
    }
}
