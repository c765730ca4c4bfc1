using System.Text.Json.Nodes;

namespace PyFlink.Core.Frontends.Klio.Docker;

/// <summary>Makes the image copy and install job-requirements.txt, ahead of the sources where that is safe.</summary>
/// <param name="localPaths">What pip opens: job-requirements.txt and all that it refers to.</param>
internal sealed class RequirementsStep(
    Dockerfile file,
    IReadOnlyList<string> localPaths,
    bool keepsJobInstall
)
{
    private const string Name = JobRequirements.FileName;
    private const string UsualInstall = "RUN pip install -r " + Name;

    private readonly PipStep? _existing = PipStep
        .In(file.Steps)
        .FirstOrDefault(step => step.InstallsRequirements);
    private readonly PipStep? _jobInstall = PipStep
        .In(file.Steps)
        .FirstOrDefault(step => step.JobTarget(file) is not null);

    /// <summary>Paths that a COPY can bring in on their own. An absolute one is in the image, or nowhere.</summary>
    private readonly List<string> _copied =
    [
        .. localPaths.Where(path =>
            path is not ("." or ['/', ..] or ['.', '.', ..]) && !path.Contains('$')
        ),
    ];

    /// <param name="onObstacle">Told of the instruction that keeps a new installation behind the sources.</param>
    public Dockerfile Apply(Action<Instruction> onObstacle)
    {
        if (
            _existing is null
            && _jobInstall is { Run: var run }
            && _jobInstall.EarlierCommands.Any(MayPrepare)
        )
        {
            onObstacle(run);
            return run.IsPlainChain
                ? WithCopies(
                    new(
                        file.Text.Insert(
                            _jobInstall.Words[0].Start,
                            _jobInstall.ForRequirements() + " && "
                        )
                    ),
                    run
                )
                : file.InsertAt(run.End, [.. Missing(run).Select(CopyOf), UsualInstall]);
        }

        var model = _existing ?? _jobInstall;
        var install = model is { Run.IsPlainChain: true }
            ? string.Join(
                ' ',
                ["RUN", .. model.Run.Flags.Select(flag => flag.Source), model.ForRequirements()]
            )
            : UsualInstall;
        var sources = file.SourceCopy;
        var isLate = sources is not null && (model is null || sources.Start < model.Run.Start);
        var obstacle = isLate ? FindObstacle(sources!, model?.Run, install) : null;
        var movesUp = isLate && obstacle is null && _copied.Count == localPaths.Count;
        if (_existing is not null && !(movesUp && StandsAlone(_existing)))
        {
            return WithCopies(file, _existing.Run);
        }

        if (obstacle is not null)
        {
            onObstacle(obstacle);
        }

        return movesUp
            ? AheadOf(sources!, install)
            : file.Insert(model?.Run, [.. Missing(model?.Run).Select(CopyOf), install]);
    }

    /// <summary>Whether its RUN does nothing else, bar installing the job.</summary>
    private bool StandsAlone(PipStep step) =>
        step.Run.IsPlainChain
        && step.Run.Commands().Count == 1
        && step.Targets.Except([step.JobTarget(file)]).Count() == 1;

    private Dockerfile WithCopies(Dockerfile edited, Instruction run) =>
        edited.Insert(run, Missing(run).Select(CopyOf), joined: true);

    private Dockerfile AheadOf(Instruction sources, string install)
    {
        // Later edits come first, so that the offsets of earlier instructions stay right.
        var edited = file;
        if (_existing is not null)
        {
            var own = _existing.Words[
                _existing.Targets.First(target => target.Option == PipInstall.Requirement).Words
            ];
            edited =
                _existing.Targets.Count > 1
                    ? file.Remove(_existing.Run, own[0], own[^1])
                    : file.Remove(_existing.Run);
        }

        var isUsedLater =
            keepsJobInstall
            || file.Steps.Exists(step =>
                step != _existing?.Run
                && step.Keyword is not ("COPY" or "ADD")
                && step.Words.Any(word => word.Value.Contains(Name, StringComparison.Ordinal))
            );
        while (
            edited
                .Steps.Where(step =>
                    step.Start >= sources.Start && (!isUsedLater || LandsIn(step, Name, sources))
                )
                .SelectMany(step => step.Sources, (step, source) => (step, source))
                .FirstOrDefault(each => Dockerfile.Clean(each.source.Value) == Name)
                is ({ } copy, { } word)
        )
        {
            edited = edited.RemoveSource(copy, word);
        }

        var missing = Missing(sources);
        var above = file.Steps[file.Steps.IndexOf(sources) - 1];
        return missing is [] && Dockerfile.Copies(above, Name)
            ? edited.InsertAt(above.End, [install], joined: true)
            : edited.Insert(
                edited.Steps.Find(step => step.Start >= sources.Start),
                [.. missing.Select(CopyOf), install]
            );
    }

    /// <summary>The files that are not yet in the working folder when an instruction is reached. Null stands for the end.</summary>
    private List<string> Missing(Instruction? before)
    {
        var earlier = file.Steps.FindAll(step => before is null || step.Start < before.Start);
        var isExisting = before is not null && before == _existing?.Run;

        // An installation that is there already works as it is, wherever its file was copied to or mounted.
        return _copied.FindAll(path =>
            !(isExisting && path == Name)
            && !earlier.Exists(step =>
                Dockerfile.Copies(step, path)
                && (isExisting || LandsIn(step, path, before ?? earlier[^1]))
            )
        );
    }

    private static bool LandsIn(Instruction copy, string path, Instruction user) =>
        copy.Words is [.., var destination]
        && copy.Resolve(destination.Value) is var target
        && (target == user.Folder || target == user.Resolve(path));

    private static string CopyOf(string path) =>
        path.All(letter => char.IsAsciiLetterOrDigit(letter) || "._-+/".Contains(letter))
            ? $"COPY {path} {path}"
            : $"COPY {new JsonArray(path, path).ToJsonString()}";

    /// <summary>A step between the sources and the old installation that may prepare for it.</summary>
    private Instruction? FindObstacle(
        Instruction sources,
        Instruction? installation,
        string install
    ) =>
        file.Steps.Find(step =>
            step.Start >= sources.Start
            && step.Start < (installation?.Start ?? int.MaxValue)
            && step.Keyword switch
            {
                "RUN" => step.Commands().Exists(MayPrepare),
                "ENV" or "ARG" => step.Variables.Any(name =>
                    AffectsPip(name.ToUpperInvariant()) || install.Contains('$')
                ),
                "COPY" or "ADD" => step.Words.Any(word =>
                    word.Value.Split('/')[^1] is "pip.conf" or ".netrc"
                )
                    || PipStep
                        .In(installation is null ? [] : [installation])
                        .SelectMany(pip => pip.Arguments)
                        .Any(argument =>
                            argument.Option
                                is PipInstall.Constraint
                                    or PipInstall.FindLinks
                                    or "--cert"
                        ),
                "USER" or "SHELL" => true,
                _ => false,
            }
        );

    private static bool MayPrepare(List<Word> command) =>
        command[0].Value is not ("mkdir" or "chmod" or "chown" or "ls" or "set" or "test" or "cd");

    private static bool AffectsPip(string variable) =>
        variable is "PATH" or "VIRTUAL_ENV" or "CC" or "CXX"
        || variable.Split('_').Any(part => part is "PIP" or "PROXY" or "CERT" or "CA")
        || variable.EndsWith("FLAGS", StringComparison.Ordinal);
}
