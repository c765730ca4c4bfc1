using PyFlink.Core.Frontends.Klio.Docker;
using PyFlink.Core.Frontends.Klio.Editing;
using PyFlink.Core.Frontends.Klio.Setup;

namespace PyFlink.Core.Frontends.Klio;

/// <summary>Moves a Klio job from setup.py packaging to FnAPI, under which the workers run the job's own image.</summary>
/// <param name="Changes">The files that change. None for a job that uses FnAPI already.</param>
internal sealed record KlioMigration(IReadOnlyList<JobFile> Changes)
{
    public string Diff => string.Concat(Changes.Select(file => file.Diff()));

    public string FileNames => Wording.List(Changes.Select(file => Path.GetFileName(file.Path)));

    /// <summary>Works out the changes, and writes nothing.</summary>
    /// <param name="clean">Also stops copying setup.py and MANIFEST.in into the image.</param>
    public static KlioMigration Plan(string folder, bool clean, DiagnosticLog log)
    {
        var (configFile, dockerFile) = (
            Required(folder, "klio-job.yaml"),
            Required(folder, "Dockerfile")
        );
        var config = new JobConfig(configFile.Text, configFile.Path);
        config.Check(log);
        configFile = configFile with { Text = config.Migrate() };

        var docker = new DockerfileMigration(dockerFile.Text, dockerFile.Path, log);
        var scripts = ReadScripts(folder, config.SetupFile, docker.InstallsJob, log);
        var leftBehind = scripts.SelectMany(script => script.LeftBehind).ToList();
        leftBehind.ForEach(step =>
            log.Report(
                Problems.SetupStepNotCarried.At(
                    step.Location,
                    step.Value,
                    docker.InstallsJob
                        ? $"So the image still runs setup.py. Do this in the Dockerfile or {JobRequirements.FileName}, then drop 'pip install .'."
                        : $"Do this in the Dockerfile or {JobRequirements.FileName}: the workers no longer run setup.py."
                )
            )
        );
        docker.CheckCopies(scripts.SelectMany(script => script.Files));

        var requirements = new JobRequirements(
            JobFile.Read(Path.Combine(folder, JobRequirements.FileName))
        );
        Stated[] configured =
            config.RequirementsFile is { } file && Exists(folder, file, log)
                ? [file with { Value = "-r " + file.Value }]
                : [];
        requirements.Add(
            [.. configured, .. scripts.SelectMany(script => script.Requirements)],
            log
        );

        // A job that was on FnAPI all along, without that file, installs its requirements in some way of its own.
        if (!configFile.IsChanged && !docker.InstallsJob && requirements.File.Original is null)
        {
            return new([]);
        }

        dockerFile = dockerFile with
        {
            Text = docker.Migrate(
                [.. scripts.SelectMany(script => script.AptInstalls)],
                requirements.LocalPaths,
                leftBehind is not [],
                clean
            ),
        };
        return new([
            .. new[] { configFile, dockerFile, requirements.File }.Where(each => each.IsChanged),
        ]);
    }

    /// <summary>Writes all the files, or none.</summary>
    public void Write() => JobFile.WriteAll(Changes);

    private static JobFile Required(string folder, string name) =>
        JobFile.Read(Path.Combine(folder, name)) is { Original: not null } file
            ? file
            : throw Problems.NotAKlioJob.Exception(
                null,
                $"There is no {name} in '{folder}'.",
                "Name the folder of a Klio job."
            );

    /// <summary>The script that Dataflow ran on each worker, and the one that the image runs. They are nearly always the same.</summary>
    private static List<SetupScript> ReadScripts(
        string folder,
        Stated? setupFile,
        bool imageRunsSetup,
        DiagnosticLog log
    )
    {
        string?[] names =
        [
            setupFile is not null && Exists(folder, setupFile, log) ? setupFile.Value : null,
            imageRunsSetup ? "setup.py" : null,
        ];
        return
        [
            .. names
                .OfType<string>()
                .Select(name => Path.GetFullPath(name, folder))
                .Distinct()
                .Where(File.Exists)
                .Select(SetupScript.Read),
        ];
    }

    private static bool Exists(string folder, Stated file, DiagnosticLog log)
    {
        var exists =
            !file.Value.Any(char.IsControl) && File.Exists(Path.Combine(folder, file.Value));
        if (!exists)
        {
            log.Report(
                Problems.SetupStepNotCarried.At(
                    file.Location,
                    $"The file that this names is not in '{folder}', so it was not read.",
                    $"Make sure that the Dockerfile and {JobRequirements.FileName} install all that it did."
                )
            );
        }

        return exists;
    }
}
