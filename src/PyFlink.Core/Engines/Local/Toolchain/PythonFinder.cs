using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Engines.Local.Toolchain;

/// <summary>Chooses the interpreter that an environment is made from.</summary>
internal sealed class PythonFinder(
    BuildContext context,
    EngineNeeds needs,
    UvSource uv,
    Action<string> say
)
{
    private readonly Setting _setting = context.Project[RunProperties.LocalPython];
    private readonly int _wanted = needs.Pythons[0];
    private readonly PythonProbe _probe = new(context, needs);
    private readonly PythonStore _store = new(context, new(context, needs), uv, say);

    private IEnumerable<int> Fetchable => needs.Pythons.Where(minor => minor >= Uv.OldestPython);

    /// <summary>
    /// The one that <c>LocalPython</c> names; else one of the target's version; else the newest
    /// at hand that the engine runs on; else a fetched one.
    /// </summary>
    public async Task<LocalPython> FindAsync(CancellationToken cancellation)
    {
        var isNamed = _setting.Text is not null;
        var found = new List<LocalPython>();
        foreach (
            var command in isNamed
                ?
                [
                    [Named()],
                ]
                : Candidates()
        )
        {
            if (await _probe.DescribeAsync(command, cancellation) is not { } python)
            {
                continue;
            }

            if (isNamed && needs.IsServedBy(python))
            {
                return python with { IsNamed = true };
            }

            if (python.Version.Minor == _wanted)
            {
                return python;
            }

            found.Add(python);
        }

        var usable = found.Where(python => needs.Pythons.Contains(python.Version.Minor));
        var best = usable.MaxBy(python => python.Version) ?? await FetchAsync(found, cancellation);
        if (best.Version.Minor != _wanted)
        {
            context.Log.Report(
                Problems.EnvironmentDiffers.At(
                    null,
                    $"The job runs here on Python {best.Version}, "
                        + $"and on the service on 3.{_wanted}.",
                    $"Install Python 3.{_wanted} to run what the service runs."
                )
            );
        }

        return best;
    }

    private async Task<LocalPython> FetchAsync(
        List<LocalPython> refused,
        CancellationToken cancellation
    )
    {
        var range = $"3.{needs.Pythons.Min()} to 3.{needs.Pythons.Max()}";
        var lack = $"{needs.Name} needs Python {range}, and {Describe(refused)}.";
        var fix = $"Install Python 3.{_wanted}, as the service has, or name one with LocalPython.";
        if (_setting.Text is not null)
        {
            throw Problems.UnsuitablePython.Exception(_setting.Location, lack, fix);
        }

        var reason = Fetchable.Any() ? Fetching.WhyOff(context.Project) : "uv has none so old";
        if (reason is not null)
        {
            var cause = $"{lack} None is fetched, because {reason}.";
            throw Problems.UnsuitablePython.Exception(null, cause, fix);
        }

        say(lack);
        return await _store.FetchAsync(Fetchable.First(), cancellation);
    }

    private string Describe(List<LocalPython> refused)
    {
        if (refused is [])
        {
            return _setting.Text is null
                ? "there is none on the PATH"
                : $"'{_setting.Text}' is no Python 3";
        }

        var names = refused
            .DistinctBy(python => python.Version)
            .Select(python => $"{python.Version} ({python.Executable})");
        return $"only {Wording.List(names)} was found";
    }

    private string Named() =>
        LocalPython.FindNamed(context, _setting.Text!)
        ?? throw _setting.Invalid(
            "Name a Python interpreter, or the folder of a virtual environment."
        );

    /// <summary>What was fetched comes first: what made that necessary is still there.</summary>
    private IEnumerable<string[]> Candidates()
    {
        var machine = context.Machine;
        var versioned = needs.Pythons.Select(minor => $"python3.{minor}").ToList();
        string[] names = [versioned[0], "python3", "python", .. versioned.Skip(1)];

        // One that was fetched for another project does not stand in the way of the right one.
        var fetched = Fetching.WhyOff(context.Project) is null ? Fetchable.Take(1) : Fetchable;
        var programs = fetched
            .Select(_store.Find)
            .Concat(names.Select(name => machine.FindProgram(name)))
            .Append(LocalPython.FindIn(context.Project.FullPath(".venv")))
            .OfType<string>()
            .Select(program => new[] { program });
        return OperatingSystem.IsWindows() && machine.FindProgram("py") is { } launcher
            ? programs.Concat(needs.Pythons.Select(minor => new[] { launcher, $"-3.{minor}" }))
            : programs;
    }
}
