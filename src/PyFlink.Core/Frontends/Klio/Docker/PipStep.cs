namespace PyFlink.Core.Frontends.Klio.Docker;

/// <summary>A <c>pip install</c>, or a <c>python setup.py install</c>, among the commands of a RUN.</summary>
internal sealed record PipStep(Instruction Run, List<Word> Words, List<PipArgument> Arguments)
{
    /// <summary>What it installs: packages, paths and requirements files.</summary>
    public List<PipArgument> Targets =>
        Arguments.FindAll(argument =>
            argument.Option is null or PipInstall.Editable or PipInstall.Requirement
        );

    public bool InstallsRequirements =>
        Targets.Exists(target =>
            target.Option == PipInstall.Requirement
            && target.Value?.Split('/')[^1] == JobRequirements.FileName
        );

    /// <summary>The commands that its RUN runs first.</summary>
    public IEnumerable<List<Word>> EarlierCommands =>
        Run.Commands().TakeWhile(command => command[0] != Words[0]);

    private bool RunsSetup => Words is [_, { Value: "setup.py" }, ..];

    public static IEnumerable<PipStep> In(IEnumerable<Instruction> steps) =>
        from run in steps
        from words in run.Commands()
        let values = words.ConvertAll(word => word.Value)
        let arguments = values is [var python, "setup.py", "install" or "develop", ..]
        && PipInstall.Is(python, "python")
            ? [new PipArgument(null, ".", 1..3)]
            : PipInstall.Read(values)
        where arguments is not null
        select new PipStep(run, words, arguments);

    /// <summary>The argument that names the job itself, and not another package that was copied in.</summary>
    public PipArgument? JobTarget(Dockerfile file)
    {
        var copies = file.Steps.FindAll(step =>
            step.Start < Run.Start && Dockerfile.Copies(step, "setup.py")
        );
        var jobFolders = (copies is [] && file.SourceCopy is { } sources ? [sources] : copies)
            .Select(copy =>
                copy.Resolve(
                    copy.Words[^1].Value
                        + (
                            copy.Words[^1].Value.EndsWith(".py", StringComparison.Ordinal)
                                ? "/.."
                                : ""
                        )
                )
            )
            .DefaultIfEmpty(Run.Folder);
        var moves = EarlierCommands.Where(command => command is [{ Value: "cd" }, _]);
        var here = moves.Aggregate(Run, (run, move) =>
            run with
            {
                Folder = run.Resolve(move[1].Value),
            }
        );
        return Targets.Find(target =>
            target is { Option: not PipInstall.Requirement, Value: ['.' or '/' or '$', ..] path }
            && here.Resolve(path.Split('[')[0]) is var folder
            && jobFolders.Any(job =>
                job == folder
                || (path[0] == '.' && (job + folder).Contains('$') && Dockerfile.Clean(path) is "")
            )
        );
    }

    /// <summary>A command that installs job-requirements.txt with the same pip and options.</summary>
    public string ForRequirements()
    {
        var dropped = Targets
            .Concat(
                Arguments.Where(argument => argument.Option is "--no-deps" && !InstallsRequirements)
            )
            .SelectMany(argument => Words[argument.Words]);
        var command = RunsSetup
            ? ["pip", "install"]
            : Words
                .Except(dropped)
                .Select(word => Run.IsJson ? Shell.Quote(word.Value) : word.Source);
        return string.Join(' ', [.. command, "-r", JobRequirements.FileName]);
    }
}
