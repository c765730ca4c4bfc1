namespace PyFlink.Core.Frontends.Klio.Docker;

/// <summary>The changes that Klio's guide makes. Reports point at lines of the original.</summary>
internal sealed class DockerfileMigration
{
    /// <summary>The file is parsed again after each edit.</summary>
    private const int MaximumWords = 5_000;

    private const string Requirements = JobRequirements.FileName;

    private readonly Dockerfile _original;
    private readonly string _path;
    private readonly DiagnosticLog _log;

    public DockerfileMigration(string text, string path, DiagnosticLog log)
    {
        if (new DockerfileParser(text).ReadAll().Sum(step => step.Words.Count + 1) > MaximumWords)
        {
            throw Problems.LimitExceeded.Exception(
                new(path),
                $"The file has more than {MaximumWords} words.",
                "Check that it is the right file."
            );
        }

        _original = new(text);
        _path = path;
        _log = log;
        if (!_original.Steps.Exists(step => step.Keyword == "FROM"))
        {
            throw Problems.UnreadableKlioFile.Exception(
                new(path),
                "The file has no FROM instruction.",
                "Check that it is the job's Dockerfile."
            );
        }
    }

    /// <summary>Whether the image runs setup.py, as <c>pip install .</c> does.</summary>
    public bool InstallsJob => _original.JobInstall is not null;

    /// <param name="keepsJobInstall">For a job whose setup.py still has work to do.</param>
    public string Migrate(
        IReadOnlyList<AptCommand> apt,
        IReadOnlyList<string> localPaths,
        bool keepsJobInstall,
        bool clean
    )
    {
        if (FindHiddenInstall() is { } hidden)
        {
            LeaveAlone(
                hidden,
                "The job is installed in another build stage or in a script, "
                    + "so the Dockerfile is left as it is.",
                $"Install {Requirements} and the system packages in the final image by hand."
            );
            return _original.Text;
        }

        keepsJobInstall |= !CanRemoveJobInstalls();
        var file = new RequirementsStep(_original, localPaths, keepsJobInstall).Apply(
            ReportObstacle
        );
        while (!keepsJobInstall && file.JobInstall is { } install)
        {
            file = file.RemoveTarget(install, install.JobTarget(file)!);
        }

        if (file.RequirementsInstall is null)
        {
            throw Problems.UnreadableKlioFile.Exception(
                At(_original.All[^1]),
                "The file cannot be edited safely: an instruction is not finished.",
                "Close its quote or here-document, or remove its last backslash."
            );
        }

        file = SystemPackagesStep.Apply(file, apt);
        if (!keepsJobInstall && InstallsJob)
        {
            CheckPythonPath();
        }

        var dropsSetupFiles = clean && !keepsJobInstall && !localPaths.Contains(".");
        return dropsSetupFiles ? WithoutSetupFiles(file).Text : file.Text;
    }

    public void CheckCopies(IEnumerable<Stated> files)
    {
        foreach (var (name, location) in files)
        {
            // Klio hands the job its configuration by other means.
            var isConfig = name.Contains("klio-job", StringComparison.Ordinal);
            if (!isConfig && !_original.All.Exists(step => step.Copies(Dockerfile.Clean(name))))
            {
                var cause = $"setup.py shipped '{name}' to the workers, and the image lacks it.";
                var fix = "Add it to the Dockerfile's COPY of the sources.";
                _log.Report(Problems.FileNotInImage.At(location, cause, fix));
            }
        }
    }

    /// <summary>An installation of the job in a stage apart, or inside a script.</summary>
    private Instruction? FindHiddenInstall()
    {
        var final = _original.Steps.Select(step => step.Start).ToHashSet();
        var elsewhere = _original.All.FindAll(step => !final.Contains(step.Start));
        var isBuiltElsewhere = !InstallsJob && elsewhere.Exists(step => step.Copies("setup.py"));
        if (isBuiltElsewhere && PipStep.In(elsewhere).FirstOrDefault() is { } pip)
        {
            return pip.Run;
        }

        return _original.Steps.Find(step =>
            step.Keyword == "RUN"
            && (InstallsDot(step.Body) || step.Words.Any(word => InstallsDot(word.Value)))
        );
    }

    /// <param name="script">A here-document, or the argument of <c>sh -c</c>.</param>
    private static bool InstallsDot(string script)
    {
        var runs = string.Concat(script.Split('\n').Select(line => $"RUN {line}\n"));
        var installs = PipStep.In(new DockerfileParser(runs).ReadAll());
        return installs.SelectMany(pip => pip.Targets).Any(target => target.Value is "." or "./");
    }

    private bool CanRemoveJobInstalls()
    {
        var canRemove = true;
        foreach (var pip in PipStep.In(_original.Steps))
        {
            var job = pip.JobTarget(_original)?.Value;
            if (job is not null && (!pip.Run.IsPlainChain || job.Contains('[')))
            {
                var what = pip.Run.IsPlainChain
                    ? "extras of the job"
                    : "the job as part of a script";
                var fix = $"Remove it by hand once {Requirements} lists all that the job needs.";
                LeaveAlone(pip.Run, $"This installs {what}, so it is kept.", fix);
                canRemove = false;
            }
        }

        return canRemove;
    }

    /// <summary>Without <c>pip install .</c>, modules are only where they were copied.</summary>
    private void CheckPythonPath()
    {
        const string Name = "PYTHONPATH";
        var settings = _original.Steps.FindAll(step => step.Keyword == "ENV");
        if (settings.Exists(step => step.Variables.Contains(Name)))
        {
            return;
        }

        if (settings.Find(step => step.Mentions(Name)) is { } env)
        {
            var cause = $"Without '=', this ENV sets only {env.Words[0].Value}, not {Name}";
            Report(env, cause, "Write each variable as NAME=value.");
        }
        else
        {
            var folder = _original.SourceCopy?.Destination ?? _original.Steps[^1].Folder;
            var fix = $"Add 'ENV {Name}={folder}'.";
            Report(_original.JobInstall!.Run, $"The image does not set {Name}", fix);
        }

        void Report(Instruction step, string cause, string fix)
        {
            cause += ", and the job's modules are no longer installed.";
            _log.Report(Problems.NoPythonPath.At(At(step), cause, fix));
        }
    }

    private Dockerfile WithoutSetupFiles(Dockerfile file)
    {
        foreach (var name in new[] { "setup.py", "MANIFEST.in" })
        {
            var commands = file.Steps.Where(step => step.Keyword is "RUN" or "CMD" or "ENTRYPOINT");
            if (commands.Any(step => step.Mentions(name)))
            {
                var user = _original.Steps.Last(step => step.Mentions(name));
                var fix = "Remove both by hand if they are not needed.";
                LeaveAlone(user, $"This uses {name}, so it is still copied.", fix);
            }
            else
            {
                file = file.StopCopying(name, _ => true);
            }
        }

        return file;
    }

    private void ReportObstacle(Instruction step)
    {
        var cause =
            "The requirements may need this step, so they are installed after it, "
            + "and again whenever the sources change.";
        var fix = "For quicker builds, move the step and the installation above the sources.";
        _log.Report(Problems.InstallNotMovedUp.At(At(step), cause, fix));
    }

    private void LeaveAlone(Instruction step, string cause, string fix) =>
        _log.Report(Problems.DockerStepLeftAlone.At(At(step), cause, fix));

    private Location At(Instruction step) => new(_path, step.Line);
}
