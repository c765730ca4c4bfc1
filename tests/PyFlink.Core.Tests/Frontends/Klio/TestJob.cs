using PyFlink.Core.Frontends.Klio;

namespace PyFlink.Core.Tests.Frontends.Klio;

/// <summary>A Klio job that uses setup.py, in a folder of its own.</summary>
internal sealed class TestJob : IDisposable
{
    public const string UsualConfig =
        "pipeline_options:\n  worker_harness_container_image: gcr.io/p/i\n  setup_file: setup.py\n";
    public const string Head = "FROM beam\nWORKDIR /app\nENV PYTHONPATH=/app\n";
    public const string Pair =
        "COPY job-requirements.txt job-requirements.txt\nRUN pip install -r job-requirements.txt\n";

    public TestJob()
    {
        Config = UsualConfig;
        Dockerfile =
            Head + "\nCOPY run.py setup.py job-requirements.txt /app/\n\nRUN pip install .\n";
        Setup = "from setuptools import setup\nsetup(name='job')\n";
        Requirements = "klio-exec\n";
    }

    public TempFolder Folder { get; } = new();

    public DiagnosticLog Log { get; } = new();

    public string Config
    {
        get => Folder.Read("klio-job.yaml");
        set => Folder.Write("klio-job.yaml", value);
    }

    public string Dockerfile
    {
        get => Folder.Read("Dockerfile");
        set => Folder.Write("Dockerfile", value);
    }

    public string Setup
    {
        get => Folder.Read("setup.py");
        set => Folder.Write("setup.py", value);
    }

    public string Requirements
    {
        get => Folder.Read("job-requirements.txt");
        set => Folder.Write("job-requirements.txt", value);
    }

    /// <summary>Migrates the job, and asserts that a second run would change nothing.</summary>
    public TestJob Migrate(bool clean = false)
    {
        KlioMigration.Plan(Folder.Path, clean, Log).Write();
        Assert.Equal("", KlioMigration.Plan(Folder.Path, clean, new()).Diff);
        return this;
    }

    public void Dispose() => Folder.Dispose();
}
