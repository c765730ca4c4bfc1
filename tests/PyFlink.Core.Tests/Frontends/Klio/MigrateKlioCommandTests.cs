using System.Text;
using PyFlink.Core.Frontends.Klio;
using PyFlink.Core.Tests.Tool;

namespace PyFlink.Core.Tests.Frontends.Klio;

public sealed class MigrateKlioCommandTests : IDisposable
{
    private readonly TestTool _tool = new();
    private readonly TestJob _job = new();

    public void Dispose()
    {
        _tool.Dispose();
        _job.Dispose();
    }

    [Fact]
    public async Task The_manual_shows_the_diff_of_the_sample()
    {
        var result = await _tool.RunAsync(
            "migrate-klio",
            Checkout.PathOf("samples/Klio"),
            "--clean"
        );

        Assert.Equal(
            "Nothing was written. Add --write to change klio-job.yaml, Dockerfile and "
                + "job-requirements.txt.\n",
            result.Errors
        );
        Assert.Contains(
            "```diff\n" + result.Output.Replace("\n \n", "\n\n") + "```",
            File.ReadAllText(Checkout.PathOf("docs/klio.md"))
        );
    }

    [Fact]
    public async Task Files_change_only_with_write_and_only_once()
    {
        var folder = _job.Folder.Path;

        Assert.StartsWith(
            "--- a/klio-job.yaml\n",
            (await _tool.RunAsync("migrate-klio", folder)).Output
        );
        Assert.Equal(TestJob.UsualConfig, _job.Config);
        Assert.Equal(
            new(0, "Changed klio-job.yaml and Dockerfile.\n", ""),
            await _tool.RunAsync("migrate-klio", folder, "--write")
        );
        Assert.Equal(
            new(0, "", "Nothing to change.\n"),
            await _tool.RunAsync("migrate-klio", folder, "--write")
        );
    }

    [Fact]
    public async Task A_missing_folder_is_misuse_and_another_kind_of_folder_an_error()
    {
        Assert.Equal(2, (await _tool.RunAsync("migrate-klio", "nowhere")).ExitCode);
        Assert.Equal(
            (1, "error PYFL8001"),
            await _tool.RunAsync("migrate-klio") is var result
                ? (result.ExitCode, result.Errors[..14])
                : default
        );
    }

    [Fact]
    public async Task When_one_file_cannot_be_written_none_is()
    {
        new FileInfo(_job.Folder["Dockerfile"]).IsReadOnly = true;

        Assert.Equal(
            1,
            (await _tool.RunAsync("migrate-klio", _job.Folder.Path, "--write")).ExitCode
        );
        Assert.Equal(
            (TestJob.UsualConfig, 4),
            (_job.Config, Directory.GetFiles(_job.Folder.Path).Length)
        );
    }

    [Fact]
    public void When_the_last_rename_fails_the_others_are_undone()
    {
        File.Delete(_job.Folder["job-requirements.txt"]);
        var migration = KlioMigration.Plan(_job.Folder.Path, clean: false, _job.Log);
        Directory.CreateDirectory(_job.Folder["job-requirements.txt"]);

        Assert.NotNull(Record.Exception(migration.Write));
        Assert.Equal(
            (TestJob.UsualConfig, 3),
            (_job.Config, Directory.GetFiles(_job.Folder.Path).Length)
        );
    }

    [Fact]
    public void A_file_keeps_its_encoding()
    {
        _job.Folder.Write(
            "klio-job.yaml",
            [
                .. Encoding.Unicode.Preamble,
                .. Encoding.Unicode.GetBytes("# é\n" + TestJob.UsualConfig),
            ]
        );
        _job.Dockerfile = "\uFEFF" + _job.Dockerfile;

        Assert.Matches("^# é\n(?s:.*)beam_fn_api\n$", _job.Migrate().Config);
        Assert.Equal([0xFF, 0xFE], File.ReadAllBytes(_job.Folder["klio-job.yaml"])[..2]);
        Assert.Equal([0xEF, 0xBB, 0xBF], File.ReadAllBytes(_job.Folder["Dockerfile"])[..3]);
    }

    [Fact]
    public void The_configured_requirements_file_is_still_installed()
    {
        _job.Config = TestJob.UsualConfig.Replace(
            "setup_file: setup.py",
            "requirements_file: more.txt"
        );
        _job.Folder.Write("more.txt", "numpy\n");

        Assert.Equal("klio-exec\n-r more.txt\n", _job.Migrate().Requirements);
        Assert.Contains(
            "COPY more.txt more.txt\nRUN pip install -r job-requirements.txt\n",
            _job.Dockerfile
        );
    }

    [Fact]
    public void Merge_conflicts_are_refused()
    {
        _job.Dockerfile += "<<<<<<< ours\n";

        Expect.Throws(Problems.UnreadableKlioFile, () => _job.Migrate(), "merge-conflict");
    }

    [Fact]
    public async Task Patch_turns_the_diff_into_the_same_files()
    {
        File.Delete(_job.Folder["job-requirements.txt"]);
        _job.Config = "\uFEFF" + TestJob.UsualConfig.TrimEnd();
        _job.Dockerfile = _job
            .Dockerfile.Replace(
                "\n\nRUN",
                string.Concat(Enumerable.Repeat("\nLABEL a=b", 9)) + "\nRUN"
            )
            .ReplaceLineEndings("\r\n");
        _job.Setup = "setup(install_requires=['numpy'])";
        var migration = KlioMigration.Plan(_job.Folder.Path, clean: true, _job.Log);

        await Judges.RunAsync(
            "patch",
            "--binary",
            "--fuzz=0",
            "-p1",
            "-d",
            _job.Folder.Path,
            "-i",
            _tool.Folder.Write("job.diff", migration.Diff)
        );

        Assert.Equal(
            migration.Changes.Select(file => file.Text),
            [_job.Config, _job.Dockerfile, _job.Requirements]
        );
    }

    [Theory]
    [InlineData("Example of Required Changes", false)]
    [InlineData("Combined Example of Required & Suggested Changes", true)]
    public void The_examples_of_the_guide_come_out_as_it_shows(string title, bool clean)
    {
        var example = File.ReadAllLines(RealInputs.Shared("sources/klio-fnapi.txt"))
            .SkipWhile(line => line != ".. collapsible:: " + title)
            .Skip(3)
            .TakeWhile(line => line is [] or [' ', ..])
            .Select(line => line.Trim())
            .ToList();
        List<string> Side(char without) =>
            [
                .. example
                    .Where(line => !line.StartsWith(without))
                    .Select(line => line.TrimStart('+', '-', ' ')),
            ];
        _job.Dockerfile = string.Join('\n', Side(without: '+'));
        _job.Setup = "APT_COMMANDS = [['apt-get', 'update'], ['apt-get', 'install', 'my-package']]";

        Assert.Equal(
            Side(without: '-')
                .Where(line => line is not "")
                .Select(line => line.Replace("install my", "install -y my")),
            _job.Migrate(clean).Dockerfile.Split('\n', StringSplitOptions.RemoveEmptyEntries)
        );
        _job.Log.Has(Problems.NoPythonPath, "sets only GOOGLE_CLOUD_PROJECT");
    }
}
