using PyFlink.Core.Frontends.Klio;
using PyFlink.Core.Frontends.Klio.Docker;
using static PyFlink.Core.Tests.Frontends.Klio.TestJob;

namespace PyFlink.Core.Tests.Frontends.Klio;

public sealed class DockerfileTests
{
    private const string AptSetup =
        "APT_COMMANDS = [['apt-get', 'update'], ['apt-get', 'install', '--assume-yes', "
        + "'ffmpeg', 'sox']]";
    private const string Apt = "RUN apt-get update && apt-get install -y ffmpeg sox\n";
    private const string Sources = "COPY run.py /app/\n";

    [Theory]
    [InlineData(
        "COPY run.py job-requirements.txt /app/\nRUN pip install .\n",
        Pair + "\n" + Sources
    )]
    [InlineData(
        "copy job-requirements.txt run.py /app\n"
            + "run python3 -m pip install --no-cache-dir --no-deps -e ./",
        "COPY job-requirements.txt job-requirements.txt\n"
            + "RUN python3 -m pip install --no-cache-dir -r job-requirements.txt\n\n"
            + "copy run.py /app/\n"
    )]
    [InlineData(
        "# Sources\nCOPY . .\nRUN python setup.py install\n",
        Pair + "\n# Sources\nCOPY . .\n"
    )]
    [InlineData(
        "COPY [\"run.py\", \"job-requirements.txt\", \"/app/\"]\n"
            + "RUN [\"pip\", \"install\", \"/app\"]\n",
        Pair + "\nCOPY [\"run.py\", \"/app/\"]\n"
    )]
    [InlineData(
        "COPY job-requirements.txt \\\n  run.py /app/\nRUN pip install .\n",
        Pair + "\nCOPY \\\n  run.py /app/\n"
    )]
    [InlineData(
        Sources
            + "COPY job-requirements.txt .\nRUN pip install -r /app/job-requirements.txt\n"
            + "RUN pip install .\n",
        Pair + "\n" + Sources
    )]
    [InlineData(Sources + "RUN pip install -r job-requirements.txt .\n", Pair + "\n" + Sources)]
    [InlineData(
        "COPY job-requirements.txt .\n" + Sources + "RUN pip install .\n",
        "COPY job-requirements.txt .\nRUN pip install -r job-requirements.txt\n" + Sources
    )]
    [InlineData(
        Sources + "RUN pip install . && \\\n  # tidy\n  rm -rf /tmp/x\n",
        Pair + "\n" + Sources + "# tidy\nRUN rm -rf /tmp/x\n"
    )]
    [InlineData(
        Sources + "RUN pip install . gunicorn\n",
        Pair + "\n" + Sources + "RUN pip install gunicorn\n"
    )]
    [InlineData(
        Pair + "COPY lib lib\nRUN pip install ./lib\n" + Sources + "RUN pip install .\n",
        Pair + "COPY lib lib\nRUN pip install ./lib\n" + Sources
    )]
    [InlineData(
        "COPY lib /lib\nRUN cd /lib && pip install .\n\n" + Sources,
        "COPY lib /lib\nRUN cd /lib && pip install .\n\n" + Pair + "\n" + Sources
    )]
    public void The_requirements_are_installed_ahead_of_the_sources(string before, string after)
    {
        foreach (var lineEnd in new[] { "\n", "\r\n" })
        {
            using var job = new TestJob
            {
                Dockerfile = (Head + "\n" + before).ReplaceLineEndings(lineEnd),
            };

            Assert.Equal(
                (Head + "\n" + after).ReplaceLineEndings(lineEnd),
                job.Migrate().Dockerfile
            );
            job.Log.IsSilent();
        }
    }

    [Theory]
    [InlineData("RUN apt-get install -y gcc\n")]
    [InlineData("ENV PIP_INDEX_URL=https://index.example/simple\n")]
    public void The_installation_is_not_moved_above_a_step_that_it_may_need(string step)
    {
        using var job = new TestJob
        {
            Dockerfile = Head + Sources + step + "\nRUN pip install .\n",
        };

        Assert.Equal(Head + Sources + step + "\n" + Pair, job.Migrate().Dockerfile);
        Assert.Equal(5, job.Log.Has(Problems.InstallNotMovedUp).Location!.Line);
    }

    [Theory]
    [InlineData(
        "RUN apt-get install -y gcc && \\\n  pip3 install . && \\\n  apt-get purge -y gcc\n",
        "COPY job-requirements.txt job-requirements.txt\n"
            + "RUN apt-get install -y gcc && \\\n  pip3 install -r job-requirements.txt && "
            + "apt-get purge -y gcc\n"
    )]
    [InlineData(
        "RUN . /env/bin/activate && pip install .\n",
        "RUN . /env/bin/activate && pip install .\n\n" + Pair
    )]
    public void The_installation_stays_behind_the_commands_of_its_own_RUN(
        string before,
        string after
    )
    {
        using var job = new TestJob { Dockerfile = Head + Sources + before };

        Assert.Equal(Head + Sources + after, job.Migrate().Dockerfile);
    }

    [Fact]
    public void A_huge_file_is_refused() =>
        Expect.Throws(Problems.LimitExceeded, () =>
            _ = new DockerfileMigration(
                Head + string.Concat(Enumerable.Repeat(Pair, 9_000)),
                "Dockerfile",
                new()
            )
        );

    [Fact]
    public void Files_that_the_requirements_name_are_copied_with_them()
    {
        using var job = new TestJob
        {
            Requirements =
                "-r more/base.txt\n./my wheels/a-1-py3-none-any.whl\n"
                + "b @ https://files.example/b.whl\n",
        };
        job.Folder.Write("more/base.txt", "-c pins.txt\n-r ../job-requirements.txt\n");

        Assert.Contains(
            """
            COPY job-requirements.txt job-requirements.txt
            COPY more/base.txt more/base.txt
            COPY more/pins.txt more/pins.txt
            COPY ["my wheels/a-1-py3-none-any.whl","my wheels/a-1-py3-none-any.whl"]
            RUN pip install -r job-requirements.txt
            """,
            job.Migrate().Dockerfile
        );
    }

    [Fact]
    public void Requirements_that_name_the_job_itself_are_installed_after_it_is_copied()
    {
        using var job = new TestJob { Requirements = "-e .\n" };

        Assert.EndsWith(
            "setup.py job-requirements.txt /app/\n\nRUN pip install -r job-requirements.txt\n",
            job.Migrate(clean: true).Dockerfile
        );
    }

    [Theory]
    [InlineData("RUN pip install -U pip\n\n" + Pair, Apt + "\nRUN pip install -U pip\n\n" + Pair)]
    [InlineData("USER app\n" + Pair, Apt + "\nUSER app\n" + Pair)]
    [InlineData(
        "RUN apt-get update && apt-get -y install sox=14\n\n" + Pair,
        "RUN apt-get update && apt-get -y install sox=14\n\n"
            + "RUN apt-get update && apt-get install -y ffmpeg\n\n"
            + Pair
    )]
    [InlineData(
        "RUN pip install -U pip\n# DO NOT EDIT ABOVE THIS LINE\n\n####\n"
            + "# DO NOT EDIT BELOW THIS LINE\n\n"
            + Pair,
        "RUN pip install -U pip\n# DO NOT EDIT ABOVE THIS LINE\n\n"
            + Apt
            + "\n####\n# DO NOT EDIT BELOW THIS LINE\n\n"
            + Pair
    )]
    public void System_packages_are_installed_once_and_as_root(string before, string after)
    {
        using var job = new TestJob
        {
            Setup = AptSetup,
            Dockerfile = Head + "\n" + before + Sources,
        };

        Assert.Equal(Head + "\n" + after + Sources, job.Migrate().Dockerfile);
    }

    [Fact]
    public void Clean_stops_copying_the_packaging_files_and_keeps_the_rest()
    {
        const string Before =
            "COPY run.py \\\n  ./setup.py \\\n  # Add yours\n"
            + "  data.csv MANIFEST.in \\\n  /app/\nCOPY setup.py .\nCOPY lib/setup.py lib/\n";
        using var job = new TestJob { Dockerfile = Head + Pair + Before };

        Assert.Equal(Head + Pair + Before, job.Migrate().Dockerfile);
        Assert.Equal(
            Head
                + Pair
                + "COPY run.py \\\n  # Add yours\n  data.csv \\\n  /app/\nCOPY lib/setup.py lib/\n",
            job.Migrate(clean: true).Dockerfile
        );
    }

    [Theory]
    [InlineData("RUN pip install . || true\n")]
    [InlineData("RUN if test -f x; then pip install .; fi\n")]
    [InlineData("RUN pip install '.[gpu]'\n")]
    [InlineData("RUN sh -c 'pip install .'\n")]
    [InlineData("RUN <<END\npip install .\nEND\n")]
    public void An_installation_inside_a_script_is_left_alone_with_what_it_needs(string run)
    {
        const string Copy = "COPY run.py setup.py /app/\n";
        using var job = new TestJob { Dockerfile = Head + Copy + run };

        Assert.EndsWith(Copy + run, job.Migrate(clean: true).Dockerfile);
        Assert.Equal(5, job.Log.Has(Problems.DockerStepLeftAlone).Location!.Line);
    }

    [Fact]
    public void Only_the_stages_of_the_final_image_are_changed()
    {
        const string Tools =
            "FROM python AS tools\nCOPY tool.py .\nRUN pip install .\nFROM beam AS base\n"
            + "ENV PYTHONPATH=/app\nWORKDIR /app\nFROM base\n\n";
        using var job = new TestJob { Dockerfile = Tools + Sources + "RUN pip install .\n" };

        Assert.Equal(Tools + Pair + "\n" + Sources, job.Migrate().Dockerfile);
    }

    [Fact]
    public void A_job_that_is_built_in_another_stage_is_left_alone()
    {
        const string Staged =
            "FROM python AS build\nCOPY . .\nRUN pip install --prefix /out .\nFROM beam\n"
            + "COPY --from=build /out /usr/local\n";
        using var job = new TestJob { Dockerfile = Staged };

        Assert.Equal(Staged, job.Migrate().Dockerfile);
        Assert.Equal(3, job.Log.Has(Problems.DockerStepLeftAlone).Location!.Line);
    }

    [Fact]
    public void The_escape_directive_is_obeyed()
    {
        using var job = new TestJob
        {
            Dockerfile =
                "# escape=`\n"
                + Head
                + "COPY run.py `\n job-requirements.txt `\n /app/\nRUN pip install `\n .\n",
        };

        Assert.Equal(
            "# escape=`\n" + Head + "\n" + Pair + "\nCOPY run.py `\n /app/\n",
            job.Migrate().Dockerfile
        );
    }

    [Fact]
    public void An_image_without_a_Python_path_is_reported()
    {
        using var job = new TestJob
        {
            Dockerfile = "FROM beam\nWORKDIR /app\n" + Sources + "RUN pip install .\n",
        };

        job.Migrate().Log.Has(Problems.NoPythonPath, "ENV PYTHONPATH=/app");
    }

    [Fact]
    public void Any_text_ends_in_a_result() =>
        Fuzz.Text(
            [
                Head
                    + "COPY run.py \\\n # c\n setup.py job-requirements.txt \\\n /app/\n"
                    + "RUN pip install -U pip && pip install . x\n",
                Head
                    + "USER a\nCOPY [\"run.py\", \"setup.py\", \"/app\"]\n"
                    + "RUN pip install -r job-requirements.txt .\nRUN <<A\nb\nA\n",
                "FROM a AS b\n# DO NOT EDIT BELOW THIS LINE\n"
                    + Pair
                    + "FROM b\nCOPY . .\nRUN [\"pip\", \"install\", \".\"]",
            ],
            text =>
                new DockerfileMigration(text, "Dockerfile", new()).Migrate(
                    [new("install", [], ["sox"])],
                    [JobRequirements.FileName],
                    false,
                    clean: true
                ),
            quick: 1_000,
            thorough: 15_000
        );
}
