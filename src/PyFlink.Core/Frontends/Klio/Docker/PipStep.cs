namespace PyFlink.Core.Frontends.Klio.Docker;

/// <summary>A <c>pip install</c> or <c>python setup.py install</c> in a RUN.</summary>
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
        let arguments = ArgumentsOf(words.ConvertAll(word => word.Value))
        where arguments is not null
        select new PipStep(run, words, arguments);

    /// <summary>The argument that names the job itself, and not another package.</summary>
    public PipArgument? JobTarget(Dockerfile file)
    {
        var here = Run;
        foreach (var move in EarlierCommands.Where(command => command is [{ Value: "cd" }, _]))
        {
            here = here with { Folder = here.Resolve(move[1].Value) };
        }

        var jobFolders = JobFolders(file);
        return Targets.Find(target =>
            target.Option != PipInstall.Requirement && IsJob(target.Value)
        );

        bool IsJob(string? path)
        {
            if (path is not ['.' or '/' or '$', ..])
            {
                return false;
            }

            // Where a variable hides a folder, "." is taken for the job.
            var folder = here.Resolve(path.Split('[')[0]);
            var isHidden = jobFolders.Append(folder).Any(each => each.Contains('$'));
            var isDot = path[0] == '.' && Dockerfile.Clean(path) is "";
            return jobFolders.Contains(folder) || (isHidden && isDot);
        }
    }

    /// <summary>The same pip and options, but for job-requirements.txt.</summary>
    public string ForRequirements()
    {
        var noDeps = Arguments.Where(each => each.Option is "--no-deps" && !InstallsRequirements);
        var dropped = Targets.Concat(noDeps).SelectMany(argument => Words[argument.Words]);
        var kept = Words
            .Except(dropped)
            .Select(word => Run.IsJson ? Shell.Quote(word.Value) : word.Source);
        var command = RunsSetup ? "pip install" : string.Join(' ', kept);
        return $"{command} -r {JobRequirements.FileName}";
    }

    private static List<PipArgument>? ArgumentsOf(List<string> words) =>
        words is [var program, "setup.py", "install" or "develop", ..]
        && PipInstall.ProgramName(program) is "python"
            ? [new(null, ".", 1..3)]
            : PipInstall.Read(words);

    /// <summary>Where setup.py has been copied to or, failing that, the sources.</summary>
    private List<string> JobFolders(Dockerfile file)
    {
        var copies = file.Steps.FindAll(step => step.Start < Run.Start && step.Copies("setup.py"));
        if (copies is [] && file.SourceCopy is { } sources)
        {
            copies.Add(sources);
        }

        return copies is [] ? [Run.Folder] : copies.ConvertAll(DestinationFolder);
    }

    private static string DestinationFolder(Instruction copy)
    {
        var path = copy.Words[^1].Value;
        return copy.Resolve(path.EndsWith(".py", StringComparison.Ordinal) ? path + "/.." : path);
    }
}
