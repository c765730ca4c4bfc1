using PyFlink.Core.Frontends.Klio.Setup;

namespace PyFlink.Core.Tests.Frontends.Klio;

public sealed class SetupScriptTests
{
    [Theory]
    [InlineData(
        "APT_COMMANDS = [\n#  ['apt-get', 'install', 'no'],\n]\n'''apt-get install never'''",
        ""
    )]
    [InlineData(
        "APT_COMMANDS = [('sudo', 'apt', '-qy', 'install', '--no-install-recommends', 'a=1')]",
        "apt-get install -y --no-install-recommends a=1"
    )]
    [InlineData(
        "P = ['a']\nP.append('b' 'c')\nAPT_COMMANDS: list = [['apt-get', 'install', *P] + ['d']]",
        "apt-get install -y a bc d"
    )]
    [InlineData(
        "CUSTOM_COMMANDS = [['echo', 'hi']]\nCUSTOM_COMMANDS += ['apt-get install -y a'.split()]",
        "apt-get install -y a"
    )]
    public void System_packages_are_read_from_lists_that_are_written_out(
        string script,
        string expected
    ) =>
        Assert.Equal(
            expected,
            string.Join(" && ", new SetupScript(script, "setup.py").AptInstalls)
        );

    [Fact]
    public void Requirements_that_only_the_script_lists_are_added()
    {
        using var job = new TestJob
        {
            Requirements = "# ours\nKlio_Exec==21.2  # pinned\n-i https://index.example/simple",
            Setup = """
                import sys, setuptools
                REQUIREMENTS_COMMANDS = [
                    ["pip3", "install", "--default-timeout=120", "--extra-index-url", "https://own.example", "--requirement",
                        "job-requirements.txt"],
                    [sys.executable, "-m", "pip", "install", "--index-url=https://index.example/simple", "librosa==0.8", "numpy"],
                ]
                NEEDS = ["klio-exec>=21", "numpy", 'six; python_version < "3.8"']
                if __name__ == "__main__":
                    setuptools.setup(install_requires=NEEDS, tests_require=["pytest"])
                """,
        };

        Assert.Equal(
            """
            # ours
            Klio_Exec==21.2  # pinned
            -i https://index.example/simple
            --extra-index-url https://own.example
            numpy
            six; python_version < "3.8"
            librosa==0.8
            """,
            job.Migrate().Requirements
        );
        job.Log.IsSilent();
    }

    [Theory]
    [InlineData("klio-exec==1")]
    [InlineData("klio-exec<2")]
    [InlineData("klio-exec[debug]")]
    public void A_stricter_requirement_is_reported_and_the_file_wins(string requirement)
    {
        using var job = new TestJob { Setup = $"setup(install_requires=['{requirement}'])" };

        Assert.Equal("klio-exec\n", job.Migrate().Requirements);
        job.Log.Has(Problems.RequirementDiffers, requirement);
    }

    [Fact]
    public void A_script_that_reads_the_requirements_file_adds_nothing()
    {
        using var job = new TestJob();
        job.Setup =
            "with open('job-requirements.txt') as f:\n    needs = f.read().splitlines()\n"
            + "setup(install_requires=needs)";

        Assert.DoesNotContain("pip install .", job.Migrate().Dockerfile);
        job.Log.IsSilent();
    }

    [Theory]
    [InlineData("\nAPT_COMMANDS = [['apt-get', 'install', name] for name in NAMES]")]
    [InlineData("APT_COMMANDS = [\n['apt-get', 'install', f'lib{x}']]")]
    [InlineData("APT_COMMANDS = [\n['apt-get', 'install', 'a; reboot']]")]
    [InlineData("APT_COMMANDS = []\nif GPU: APT_COMMANDS.append(['apt-get', 'install', 'cuda'])")]
    [InlineData("CUSTOM_COMMANDS = [\n['wget', 'https://files.example/model']]")]
    [InlineData("REQUIREMENTS_COMMANDS = [\n['pip', 'install', '--no-deps', 'a']]")]
    [InlineData("import os\nos.system('apt-get install -y a')")]
    [InlineData("setup(\ninstall_requires=find())")]
    [InlineData("import subprocess\nsubprocess.check_call(['make', 'all'])")]
    [InlineData("def steps():\n    return [['apt-get', 'install', 'a']]")]
    [InlineData("setup(\n**arguments)")]
    [InlineData("a = 1\nb = 'unclosed")]
    public void When_something_cannot_be_moved_the_image_still_runs_the_script(string script)
    {
        using var job = new TestJob { Setup = script };

        Assert.EndsWith(
            TestJob.Pair + "\nCOPY run.py setup.py /app/\n\nRUN pip install .\n",
            job.Migrate(clean: true).Dockerfile
        );
        Assert.DoesNotContain("apt-get", job.Dockerfile);
        Assert.Equal(
            new(job.Folder["setup.py"], 2),
            job.Log.Has(Problems.SetupStepNotCarried, "still runs setup.py").Location
        );
    }

    [Fact]
    public void The_code_that_runs_the_listed_commands_is_no_command() =>
        Assert.Empty(
            new SetupScript(
                """
                '''Dataflow runs pip install on this.'''
                def run(command):
                    print("Running pip install: %s" % command)
                    subprocess.Popen(command, encoding="utf-8")
                setup(name="pip", install_requires=["pip"])
                """,
                "setup.py"
            ).LeftBehind
        );

    [Fact]
    public void A_package_is_not_moved_ahead_of_the_command_that_adds_its_repository()
    {
        var script = new SetupScript(
            "APT_COMMANDS = [['add-apt-repository', 'x'], ['apt-get', 'install', 'a']]",
            "setup.py"
        );

        Assert.Equal((0, 2), (script.AptInstalls.Count, script.LeftBehind.Count));
    }

    [Fact]
    public void Requirements_in_setup_cfg_are_reported()
    {
        using var job = new TestJob();
        var path = job.Folder.Write("setup.cfg", "[options]\ninstall_requires =\n  numpy\n");

        Assert.Equal(new(path, 2), job.Migrate().Log.Has(Problems.SetupStepNotCarried).Location);
    }

    [Fact]
    public void A_shipped_file_that_the_image_lacks_is_reported()
    {
        using var job = new TestJob
        {
            Setup = "setup(py_modules=['run'], data_files=[('.', ['klio-job.yaml', 'model.h5'])])",
        };

        job.Migrate().Log.Has(Problems.FileNotInImage, "model.h5");
    }

    [Fact]
    public void Values_that_double_stay_small()
    {
        var script =
            "a = ['x']\nb = 'y'\n"
            + string.Concat(Enumerable.Repeat("a = [a, a, *a] + a\nb = b + b\n", 200))
            + "A_COMMANDS = [a, b]";

        Assert.Equal(2, new SetupScript(script, "setup.py").LeftBehind.Count);
    }

    [Fact]
    public void Any_text_ends_in_a_result() =>
        Fuzz.Text(
            [
                "A = ['a', ('b',)]\nA.extend(['c'])\n"
                    + "APT_COMMANDS = [['apt-get', '-o', 'x', 'install', *A], 'pip install -r "
                    + "x'.split()]\n",
                "if x:\n  B: list = [] + A\n"
                    + "setup(install_requires=B, py_modules=['m'], data_files=[('.', ['f'])], "
                    + "**k)\n",
            ],
            text => _ = new SetupScript(text, "setup.py"),
            quick: 1_000,
            thorough: 30_000
        );
}
