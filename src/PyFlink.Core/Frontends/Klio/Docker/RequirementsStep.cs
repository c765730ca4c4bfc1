using System.Text.Json.Nodes;

namespace PyFlink.Core.Frontends.Klio.Docker;

/// <summary>Copies and installs job-requirements.txt, ahead of the sources if safe.</summary>
/// <param name="localPaths">What pip opens: job-requirements.txt and all that it refers to.</param>
internal sealed class RequirementsStep(
    Dockerfile file,
    IReadOnlyList<string> localPaths,
    bool keepsJobInstall
)
{
    private const string Name = JobRequirements.FileName;
    private const string UsualInstall = "RUN pip install -r " + Name;

    private readonly PipStep? _existing = file.RequirementsInstall;
    private readonly List<string> _copied = [.. localPaths.Where(CanBeCopiedAlone)];

    /// <param name="onObstacle">Told of a step that keeps it behind the sources.</param>
    public Dockerfile Apply(Action<Instruction> onObstacle)
    {
        var model = _existing ?? file.JobInstall;
        if (_existing is null && model is not null && model.EarlierCommands.Any(MayPrepare))
        {
            onObstacle(model.Run);
            return BesideJobInstall(model);
        }

        var install = UsualInstall;
        if (model is { Run.IsPlainChain: true })
        {
            var flags = model.Run.Flags.Select(flag => flag.Source);
            install = string.Join(' ', ["RUN", .. flags, model.ForRequirements()]);
        }

        var sources = file.SourceCopy;
        var isLate = sources is not null && (model is null || sources.Start < model.Run.Start);
        var obstacle = isLate ? FindObstacle(sources!, model?.Run, install) : null;
        var movesUp = isLate && obstacle is null && _copied.Count == localPaths.Count;
        if (_existing is not null && !(movesUp && StandsAlone(_existing)))
        {
            return file.Insert(_existing.Run, MissingCopies(_existing.Run), joined: true);
        }

        if (obstacle is not null)
        {
            onObstacle(obstacle);
        }

        return movesUp
            ? AheadOf(sources!, install)
            : file.Insert(model?.Run, [.. MissingCopies(model?.Run), install]);
    }

    /// <summary>An absolute path is in the image, or nowhere.</summary>
    private static bool CanBeCopiedAlone(string path) =>
        path is not ("." or ['/', ..] or ['.', '.', ..]) && !path.Contains('$');

    /// <summary>Whether its RUN does nothing else, bar installing the job.</summary>
    private bool StandsAlone(PipStep step) =>
        step.Run.IsPlainChain
        && step.Run.Commands().Count == 1
        && step.Targets.Except([step.JobTarget(file)]).Count() == 1;

    private Dockerfile BesideJobInstall(PipStep job)
    {
        var copies = MissingCopies(job.Run);
        if (!job.Run.IsPlainChain)
        {
            return file.InsertAt(job.Run.End, [.. copies, UsualInstall]);
        }

        var text = file.Text.Insert(job.Words[0].Start, job.ForRequirements() + " && ");
        return new Dockerfile(text).Insert(job.Run, copies, joined: true);
    }

    private Dockerfile AheadOf(Instruction sources, string install)
    {
        // Later edits come first, so that the offsets of earlier instructions stay right.
        var edited = file;
        if (_existing is not null)
        {
            var own = _existing.Targets.First(target => target.Option == PipInstall.Requirement);
            edited = file.RemoveTarget(_existing, own);
        }

        var isUsedLater = keepsJobInstall || file.Steps.Exists(UsesRequirements);
        bool IsSpare(Instruction copy) =>
            copy.Start >= sources.Start && (!isUsedLater || LandsIn(copy, Name, sources));
        edited = edited.StopCopying(Name, IsSpare);

        var copies = MissingCopies(sources);
        var above = file.Steps[file.Steps.IndexOf(sources) - 1];
        var below = edited.Steps.Find(step => step.Start >= sources.Start);
        return copies is [] && above.Copies(Name)
            ? edited.InsertAt(above.End, [install], joined: true)
            : edited.Insert(below, [.. copies, install]);
    }

    private bool UsesRequirements(Instruction step) =>
        step != _existing?.Run
        && step.Keyword is not ("COPY" or "ADD")
        && step.Words.Any(word => word.Value.Contains(Name, StringComparison.Ordinal));

    /// <summary>A COPY for each file that is not yet in the working folder.</summary>
    /// <param name="user">The instruction that needs them. Null stands for the end.</param>
    private List<string> MissingCopies(Instruction? user)
    {
        var earlier = file.Steps.FindAll(step => user is null || step.Start < user.Start);

        // An installation that is there already works, wherever its file is copied or mounted.
        var isExisting = user is not null && user == _existing?.Run;
        bool IsThere(string path) =>
            isExisting
                ? path == Name || earlier.Exists(step => step.Copies(path))
                : earlier.Exists(step =>
                    step.Copies(path) && LandsIn(step, path, user ?? earlier[^1])
                );

        return _copied.FindAll(path => !IsThere(path)).ConvertAll(CopyOf);
    }

    private static bool LandsIn(Instruction copy, string path, Instruction user) =>
        copy.Destination == user.Folder || copy.Destination == user.Resolve(path);

    private static string CopyOf(string path) =>
        path.All(letter => char.IsAsciiLetterOrDigit(letter) || "._-+/".Contains(letter))
            ? $"COPY {path} {path}"
            : $"COPY {new JsonArray(path, path).ToJsonString()}";

    /// <summary>A step between the sources and the old installation that it may need.</summary>
    private Instruction? FindObstacle(Instruction sources, Instruction? old, string install)
    {
        var readsFiles = PipStep
            .In(old is null ? [] : [old])
            .SelectMany(pip => pip.Arguments)
            .Any(each => each.Option is PipInstall.Constraint or PipInstall.FindLinks or "--cert");
        bool IsObstacle(Instruction step) =>
            step.Keyword switch
            {
                "RUN" => step.Commands().Exists(MayPrepare),
                "ENV" or "ARG" => step.Variables.Any(name =>
                    AffectsPip(name) || install.Contains('$')
                ),
                "COPY" or "ADD" => readsFiles || step.Words.Any(IsPipConfiguration),
                "USER" or "SHELL" => true,
                _ => false,
            };

        var end = old?.Start ?? int.MaxValue;
        return file.Steps.Find(step =>
            step.Start >= sources.Start && step.Start < end && IsObstacle(step)
        );
    }

    private static bool MayPrepare(List<Word> command) =>
        command[0].Value is not ("mkdir" or "chmod" or "chown" or "ls" or "set" or "test" or "cd");

    private static bool IsPipConfiguration(Word path) =>
        path.Value.Split('/')[^1] is "pip.conf" or ".netrc";

    private static bool AffectsPip(string variable)
    {
        var name = variable.ToUpperInvariant();
        return name is "PATH" or "VIRTUAL_ENV" or "CC" or "CXX"
            || name.Split('_').Any(part => part is "PIP" or "PROXY" or "CERT" or "CA")
            || name.EndsWith("FLAGS", StringComparison.Ordinal);
    }
}
