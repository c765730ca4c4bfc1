namespace PyFlink.Core.Frontends.Klio.Docker;

/// <summary>The changes that Klio's guide makes to a Dockerfile. Whatever is reported points at a line of the original.</summary>
internal sealed class DockerfileMigration
{
    /// <summary>The file is parsed again after each edit.</summary>
    private const int MaximumWords = 5_000;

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

        (_original, _path, _log) = (new(text), path, log);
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
    public bool InstallsJob => JobInstall(_original) is not null;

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
                "The job is installed in another build stage or in a script, so the Dockerfile is left as it is.",
                $"Install {JobRequirements.FileName} and the system packages in the final image by hand."
            );
            return _original.Text;
        }

        keepsJobInstall |= !CanRemoveJobInstalls();
        var file = new RequirementsStep(_original, localPaths, keepsJobInstall).Apply(obstacle =>
            _log.Report(
                Problems.InstallNotMovedUp.At(
                    At(obstacle),
                    "The requirements may need this step, so they are installed after it, and again whenever the sources change.",
                    "For quicker builds, move the step and the installation above the sources."
                )
            )
        );
        while (!keepsJobInstall && JobInstall(file) is { } install)
        {
            var words = install.Words[install.JobTarget(file)!.Words];
            file =
                install.Targets.Count > 1
                    ? file.Remove(install.Run, words[0], words[^1])
                    : file.Remove(install.Run, install.Words);
        }

        if (!PipStep.In(file.Steps).Any(step => step.InstallsRequirements))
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

        return (
            clean && !keepsJobInstall && !localPaths.Contains(".") ? WithoutSetupFiles(file) : file
        ).Text;
    }

    public void CheckCopies(IEnumerable<Stated> files)
    {
        // Klio hands the job its configuration by other means.
        foreach (
            var file in files.Where(file =>
                !file.Value.Contains("klio-job", StringComparison.Ordinal)
            )
        )
        {
            if (
                !_original.All.Exists(step => Dockerfile.Copies(step, Dockerfile.Clean(file.Value)))
            )
            {
                _log.Report(
                    Problems.FileNotInImage.At(
                        file.Location,
                        $"setup.py shipped '{file.Value}' to the workers, and the image lacks it.",
                        "Add it to the Dockerfile's COPY of the sources."
                    )
                );
            }
        }
    }

    private static PipStep? JobInstall(Dockerfile file) =>
        PipStep.In(file.Steps).FirstOrDefault(step => step.JobTarget(file) is not null);

    /// <summary>An installation of the job that is outside the final image's stages, or inside a here-document or <c>sh -c</c>.</summary>
    private Instruction? FindHiddenInstall()
    {
        static bool Installs(string script) =>
            PipStep
                .In(
                    new DockerfileParser(
                        string.Concat(script.Split('\n').Select(line => $"RUN {line}\n"))
                    ).ReadAll()
                )
                .Any(step => step.Targets.Exists(target => target.Value is "." or "./"));

        var final = _original.Steps.Select(step => step.Start).ToHashSet();
        var elsewhere = _original.All.FindAll(step => !final.Contains(step.Start));
        var buildsJobElsewhere =
            !InstallsJob && elsewhere.Exists(step => Dockerfile.Copies(step, "setup.py"));
        return (buildsJobElsewhere ? PipStep.In(elsewhere).FirstOrDefault()?.Run : null)
            ?? _original.Steps.Find(step =>
                step.Keyword == "RUN"
                && (Installs(step.Body) || step.Words.Any(word => Installs(word.Value)))
            );
    }

    private bool CanRemoveJobInstalls()
    {
        var stuck = PipStep
            .In(_original.Steps)
            .Where(step =>
                step.JobTarget(_original) is { } job
                && (!step.Run.IsPlainChain || job.Value!.Contains('['))
            )
            .ToList();
        stuck.ForEach(step =>
            LeaveAlone(
                step.Run,
                step.Run.IsPlainChain
                    ? "This installs extras of the job, so it is kept."
                    : "This installs the job as part of a script, so it is kept.",
                $"Remove it by hand once {JobRequirements.FileName} lists all that the job needs."
            )
        );
        return stuck is [];
    }

    /// <summary>Without <c>pip install .</c>, the modules are only where they were copied to.</summary>
    private void CheckPythonPath()
    {
        const string Name = "PYTHONPATH";
        var settings = _original.Steps.FindAll(step => step.Keyword == "ENV");
        if (!settings.Exists(step => step.Variables.Contains(Name)))
        {
            var swallower = settings.Find(step => step.Words.Any(word => word.Value == Name));
            var folder = _original.SourceCopy is { } copy
                ? copy.Resolve(copy.Words[^1].Value)
                : _original.Steps[^1].Folder;
            _log.Report(
                Problems.NoPythonPath.At(
                    At(swallower ?? JobInstall(_original)!.Run),
                    (
                        swallower is null
                            ? $"The image does not set {Name}"
                            : $"Without '=', this ENV sets only {swallower.Words[0].Value}, not {Name}"
                    ) + ", and the job's modules are no longer installed.",
                    swallower is null
                        ? $"Add 'ENV {Name}={folder}'."
                        : "Write each variable as NAME=value."
                )
            );
        }
    }

    private Dockerfile WithoutSetupFiles(Dockerfile file)
    {
        foreach (var name in new[] { "setup.py", "MANIFEST.in" })
        {
            if (
                file.Steps.Exists(step =>
                    step.Keyword is "RUN" or "CMD" or "ENTRYPOINT"
                    && step.Words.Any(word => word.Value == name)
                )
            )
            {
                LeaveAlone(
                    _original.Steps.Last(step => step.Words.Any(word => word.Value == name)),
                    $"This uses {name}, so it is still copied.",
                    "Remove both by hand if they are not needed."
                );
                continue;
            }

            while (
                file
                    .Steps.SelectMany(step => step.Sources, (step, source) => (step, source))
                    .FirstOrDefault(each => Dockerfile.Clean(each.source.Value) == name)
                    is ({ } copy, { } word)
            )
            {
                file = file.RemoveSource(copy, word);
            }
        }

        return file;
    }

    private Location At(Instruction step) => new(_path, step.Line);

    private void LeaveAlone(Instruction step, string cause, string fix) =>
        _log.Report(Problems.DockerStepLeftAlone.At(At(step), cause, fix));
}
