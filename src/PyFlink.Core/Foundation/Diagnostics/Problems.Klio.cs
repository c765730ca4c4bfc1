namespace PyFlink.Core.Foundation.Diagnostics;

internal static partial class Problems
{
    public static readonly Problem NotAKlioJob = Error(
        8001,
        "The folder lacks `klio-job.yaml` or `Dockerfile`."
    );
    public static readonly Problem UnreadableKlioFile = Error(
        8002,
        "`klio-job.yaml` or the Dockerfile is not valid, or holds merge-conflict markers."
    );
    public static readonly Problem MissingWorkerImage = Error(
        8003,
        "The job names no `worker_harness_container_image`, which FnAPI needs."
    );
    public static readonly Problem KlioConfigNotEditable = Error(
        8004,
        "`klio-job.yaml` is written in a way that cannot be edited safely."
    );
    public static readonly Problem SetupStepNotCarried = Warning(
        8005,
        "setup.py does something that could not be moved to the Dockerfile."
    );
    public static readonly Problem DockerStepLeftAlone = Warning(
        8006,
        "A Dockerfile instruction could not be changed safely, and was left alone."
    );
    public static readonly Problem RequirementDiffers = Warning(
        8007,
        "setup.py asks more of a package than job-requirements.txt does."
    );
    public static readonly Problem FileNotInImage = Warning(
        8008,
        "setup.py ships a file that the Dockerfile does not copy."
    );
    public static readonly Problem NoPythonPath = Warning(
        8009,
        "The image does not set `PYTHONPATH`, so workers may not find the job's modules."
    );
    public static readonly Problem BatchJobOnFnApi = Warning(
        8010,
        "The job is a batch job, for which Klio's FnAPI support is unfinished."
    );
    public static readonly Problem WorkerImageWithPort = Warning(
        8011,
        "The worker image's registry has a port, which Klio mistakes for the tag."
    );
    public static readonly Problem InstallNotMovedUp = Message(
        8012,
        "The requirements are installed after the sources, since they may need a step between."
    );
}
