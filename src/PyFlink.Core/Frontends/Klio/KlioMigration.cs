using PyFlink.Core.Frontends.Klio.Docker;
using PyFlink.Core.Frontends.Klio.Editing;
using PyFlink.Core.Frontends.Klio.Setup;

namespace PyFlink.Core.Frontends.Klio;

/// <summary>Moves a Klio job from setup.py to FnAPI, where workers run its own image.</summary>
/// <param name="Changes">The files that change. None for a job that uses FnAPI already.</param>
internal sealed record KlioMigration(IReadOnlyList<JobFile> Changes)
{
    private const string Requirements = JobRequirements.FileName;

    public string Diff => string.Concat(Changes.Select(file => file.Diff()));

    public string FileNames => Wording.List(Changes.Select(file => Path.GetFileName(file.Path)));

    /// <summary>Works out the changes, and writes nothing.</summary>
    /// <param name="clean">Also stops copying setup.py and MANIFEST.in into the image.</param>
    public static KlioMigration Plan(string folder, bool clean, DiagnosticLog log)
    {
        var configFile = Required(folder, "klio-job.yaml");
        var dockerFile = Required(folder, "Dockerfile");
        var config = new JobConfig(configFile.Text, configFile.Path);
        config.Check(log);
        configFile.Text = ConfigMigration.Migrate(config);

        var docker = new DockerfileMigration(dockerFile.Text, dockerFile.Path, log);
        var scripts = ReadScripts(folder, config.SetupFile, docker.InstallsJob, log);
        var leftBehind = scripts.SelectMany(script => script.LeftBehind).ToList();
        var fix = docker.InstallsJob
            ? $"So the image still runs setup.py. Do this in the Dockerfile or {Requirements}, "
                + "then drop 'pip install .'."
            : $"Do this in the Dockerfile or {Requirements}: the workers no longer run setup.py.";
        foreach (var step in leftBehind)
        {
            log.Report(Problems.SetupStepNotCarried.At(step.Location, step.Value, fix));
        }

        docker.CheckCopies(scripts.SelectMany(script => script.Files));

        var requirementsFile = new JobFile(Path.Combine(folder, Requirements));
        var requirements = new JobRequirements(requirementsFile);
        var wanted = scripts.SelectMany(script => script.Requirements).ToList();
        if (config.RequirementsFile is { } configured && Exists(folder, configured, log))
        {
            wanted.Insert(0, configured with { Value = "-r " + configured.Value });
        }

        requirements.Add(wanted, log);

        // A job that was on FnAPI all along, without that file, installs in some way of its own.
        if (!configFile.IsChanged && !docker.InstallsJob && !requirementsFile.Exists)
        {
            return new([]);
        }

        var apt = scripts.SelectMany(script => script.AptInstalls).ToList();
        var keepsJobInstall = leftBehind.Count > 0;
        dockerFile.Text = docker.Migrate(apt, requirements.LocalPaths, keepsJobInstall, clean);
        List<JobFile> files = [configFile, dockerFile, requirementsFile];
        return new(files.FindAll(file => file.IsChanged));
    }

    /// <summary>Writes all the files, or none.</summary>
    public void Write() => JobFile.WriteAll(Changes);

    private static JobFile Required(string folder, string name)
    {
        var file = new JobFile(Path.Combine(folder, name));
        return file.Exists
            ? file
            : throw Problems.NotAKlioJob.Exception(
                null,
                $"There is no {name} in '{folder}'.",
                "Name the folder of a Klio job."
            );
    }

    /// <summary>The script that Dataflow ran on each worker, and the one the image runs.</summary>
    private static List<SetupScript> ReadScripts(
        string folder,
        Stated? setupFile,
        bool imageRunsSetup,
        DiagnosticLog log
    )
    {
        var paths = new List<string>();
        if (setupFile is not null && Exists(folder, setupFile, log))
        {
            paths.Add(Path.GetFullPath(setupFile.Value, folder));
        }

        if (imageRunsSetup)
        {
            paths.Add(Path.GetFullPath("setup.py", folder));
        }

        return [.. paths.Distinct().Where(File.Exists).Select(SetupScript.Read)];
    }

    private static bool Exists(string folder, Stated file, DiagnosticLog log)
    {
        if (!file.Value.Any(char.IsControl) && File.Exists(Path.Combine(folder, file.Value)))
        {
            return true;
        }

        var cause = $"The file that this names is not in '{folder}', so it was not read.";
        var fix = $"Make sure that the Dockerfile and {Requirements} install all that it did.";
        log.Report(Problems.SetupStepNotCarried.At(file.Location, cause, fix));
        return false;
    }
}
