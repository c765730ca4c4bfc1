using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Engines.Local.Toolchain;

/// <summary>
/// A Python that has the service's engine and nothing else, so that a package which the zip lacks
/// is missed here too. Projects share one virtual environment per release and interpreter.
/// </summary>
internal sealed class PythonEnvironment(BuildContext context, Target target, Action<string> say)
{
    private const string NoteKind = "chosen-environments";

    private readonly EngineNeeds _needs = new(target);
    private readonly PythonProbe _probe = new(context, new(target));
    private readonly FileCache _cache = context.OpenCache();
    private readonly UvSource _uv = new(context, say);

    /// <summary>Whether an environment that is not there yet is made.</summary>
    public bool MayInstall { get; init; } = true;

    private string NoteKey => $"{_needs.Name} {_needs.Pythons[0]} {HostPlatform.Current}";

    public async Task<LocalPython> PrepareAsync(CancellationToken cancellation)
    {
        // No search can better an environment of the service's Python, so none is made.
        var isOursToChoose = context.Project[RunProperties.LocalPython].Text is null;
        if (
            isOursToChoose
            && _cache.ReadNote(NoteKind, NoteKey) is [var chosen]
            && FolderOf(chosen) is { IsComplete: true } known
            && await DescribeAsync(known, cancellation) is { } ready
        )
        {
            return ready;
        }

        var python = await new PythonFinder(context, _needs, _uv, say).FindAsync(cancellation);
        if (python.IsNamed)
        {
            MentionOtherRelease(python);
            return python;
        }

        var engine = $"{_needs.Engine.Family.ToLowerInvariant()}-{_needs.Engine.Release}";
        var origin = new Fingerprint().Add(python.Executable).ToString()[..8];
        var name = $"{engine}-py{python.Version.ToString(2)}-{origin}";
        var made = await EnsureAsync(python, FolderOf(name), cancellation);
        if (isOursToChoose && made.Version.Minor == _needs.Pythons[0])
        {
            _cache.WriteNote(NoteKind, NoteKey, name);
        }

        return made;
    }

    private CachedFolder FolderOf(string name) => CachedFolder.Of(context, "environments", name);

    private void MentionOtherRelease(LocalPython python)
    {
        if (python.EngineRelease is var release && release != _needs.Engine.Release)
        {
            say(
                $"LocalPython has {_needs.Engine.Family} {release}, and is used as it is. "
                    + $"The service runs {_needs.Engine.Release}."
            );
        }
    }

    private async Task<LocalPython> EnsureAsync(
        LocalPython python,
        CachedFolder folder,
        CancellationToken cancellation
    )
    {
        // An environment decays, as when its interpreter is upgraded.
        if (folder.IsComplete && await DescribeAsync(folder, cancellation) is null)
        {
            folder.Invalidate();
        }

        if (!folder.IsComplete && !MayInstall)
        {
            throw Problems.EnvironmentFailed.Exception(
                null,
                $"{_needs.Name} is not installed yet.",
                "`dotnet run` installs it."
            );
        }

        await folder.EnsureAsync(
            say,
            () => CreateAsync(python, folder.Path, cancellation),
            cancellation
        );
        if (await DescribeAsync(folder, cancellation) is { } made)
        {
            return made;
        }

        folder.Invalidate();
        throw Problems.EnvironmentFailed.Exception(
            null,
            $"After the installation, '{folder.Path}' has no {target.Engine.Name}.",
            "Prepare a virtual environment yourself, and name it with LocalPython."
        );
    }

    private async Task<LocalPython?> DescribeAsync(
        CachedFolder folder,
        CancellationToken cancellation
    )
    {
        var python = await _probe.DescribeAsync([LocalPython.PathIn(folder.Path)], cancellation);
        return python is not null && _needs.IsServedBy(python) ? python : null;
    }

    private async Task CreateAsync(
        LocalPython python,
        string folder,
        CancellationToken cancellation
    )
    {
        say(
            $"Installing {_needs.Name} for Python {python.Version} in '{folder}'. "
                + "This is done once."
        );
        var installer = await new PackageInstaller(
            context,
            python,
            say,
            _uv
        ).CreateEnvironmentAsync(folder, cancellation);
        var free = new Installation(_needs.Package.Requirements)
        {
            BuildConstraints = _needs.Package.BuildConstraints,
        };
        var pins = target
            .Engine.PythonPackages.Where(package => package.Owned)
            .Select(package => $"{package.Name}=={package.Version}")
            .ToList();
        if (pins is [] || python.Version.Minor != _needs.Package.NewestPython.Minor)
        {
            await installer.InstallAsync(free, cancellation);
            return;
        }

        try
        {
            await installer.InstallAsync(free with { Constraints = pins }, cancellation);
        }
        catch (DiagnosticException exception) when (exception.Is(Problems.EnvironmentFailed))
        {
            await installer.InstallAsync(free, cancellation);
            context.Log.Report(
                Problems.EnvironmentDiffers.At(
                    null,
                    "numpy, pandas and PyFlink's other packages cannot be had here at the "
                        + "service's versions, so others were chosen.",
                    "Results may differ from the service's."
                )
            );
        }
    }
}
