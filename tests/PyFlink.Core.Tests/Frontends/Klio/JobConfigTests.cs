using PyFlink.Core.Frontends.Klio;

namespace PyFlink.Core.Tests.Frontends.Klio;

public sealed class JobConfigTests
{
    private const string Start = "pipeline_options:\n  worker_harness_container_image: i  # ours\n";

    [Theory]
    [InlineData(
        "  setup_file: setup.py  # why\n# jobs\njob_config: {}\n",
        "  experiments:\n    - beam_fn_api\n# jobs\njob_config: {}\n"
    )]
    [InlineData(
        "  setup_file:\n    'setup.py'\n  requirements_file:\n  a: 1\n",
        "  experiments:\n    - beam_fn_api\n  a: 1\n"
    )]
    [InlineData(
        "  setup_file: >-\n    setup.py\n  a: 1\n",
        "  experiments:\n    - beam_fn_api\n  a: 1\n"
    )]
    [InlineData(
        "  experiments:\n  - a # 🎵 one\n  # more\n  b: 1\n",
        "  experiments:\n  - a # 🎵 one\n  - beam_fn_api\n  # more\n  b: 1\n"
    )]
    [InlineData(
        "  experiments:\n      - \"a\"",
        "  experiments:\n      - \"a\"\n      - \"beam_fn_api\""
    )]
    [InlineData(
        "  experiments: ['a', ${B}, ] # c\n",
        "  experiments: ['a', ${B}, beam_fn_api, ] # c\n"
    )]
    [InlineData(
        "  experiments: [\n    'a'\n  ]\n",
        "  experiments: [\n    'a', 'beam_fn_api'\n  ]\n"
    )]
    [InlineData("  experiments: []\n", "  experiments: [beam_fn_api]\n")]
    [InlineData("  experiments: ~\n", "  experiments: [beam_fn_api]\n")]
    [InlineData(
        "  experiments:  # none\n  project: $P\n",
        "  experiments:  # none\n    - beam_fn_api\n  project: $P\n"
    )]
    [InlineData(
        "  experiments: [beam_fn_api]\n  setup_file: a\n  setup_file: b\n",
        "  experiments: [beam_fn_api]\n"
    )]
    [InlineData(
        "  # experiments: [beam_fn_api]\nother:\n  setup_file: x\n",
        "  experiments:\n    - beam_fn_api\n  # experiments: [beam_fn_api]\nother:\n"
            + "  setup_file: x\n"
    )]
    public void Only_the_keys_in_question_change(string before, string after)
    {
        Assert.Equal(Start + after, Migrate(Start + before));
        Assert.Equal(
            (Start + after).ReplaceLineEndings("\r\n"),
            Migrate((Start + before).ReplaceLineEndings("\r\n"))
        );
    }

    [Theory]
    [InlineData("{setup_file: s, worker_harness_container_image: i}")]
    [InlineData("{worker_harness_container_image: i, setup_file: s}")]
    public void A_flow_mapping_stays_one(string options) =>
        Assert.Equal(
            "pipeline_options: {worker_harness_container_image: i, experiments: [beam_fn_api]}",
            Migrate("pipeline_options: " + options)
        );

    [Fact]
    public void The_image_may_be_merged_in()
    {
        const string Shared =
            "base: &base\n  worker_harness_container_image: i\npipeline_options:\n  <<: *base\n";
        using var job = new TestJob { Config = Shared + "  setup_file: setup.py\n" };

        Assert.Equal(Shared + "  experiments:\n    - beam_fn_api\n", job.Migrate().Config);
    }

    [Theory]
    [InlineData(Start + "  experiments: $EXPERIMENTS\n", 3, "not a list")]
    [InlineData("x: &x [a]\n" + Start + "  experiments: *x\n", 4, "an alias")]
    [InlineData("x: &x {setup_file: s}\n" + Start + "  <<: *x\n", 4, "merged in")]
    [InlineData(Start + "  setup_file: &s setup.py\nother: *s\n", 2, "depends on a key")]
    public void What_cannot_be_edited_safely_is_refused_with_its_line(
        string text,
        int line,
        string reason
    ) =>
        Assert.Equal(
            line,
            Expect
                .Throws(Problems.KlioConfigNotEditable, () => Migrate(text), reason)
                .Location!.Line
        );

    [Theory]
    [InlineData("")]
    [InlineData("job_name: a\npipeline_options:\n  setup_file: setup.py\n")]
    [InlineData("pipeline_options:\n  worker_harness_container_image:\n")]
    public void A_worker_image_is_required(string config)
    {
        using var job = new TestJob { Config = config };

        Expect.Throws(
            Problems.MissingWorkerImage,
            () => job.Migrate(),
            "worker_harness_container_image"
        );
    }

    [Fact]
    public void What_Klio_would_object_to_is_reported()
    {
        using var job = new TestJob
        {
            Config =
                "pipeline_options:\n  streaming: False\n"
                + "  worker_harness_container_image: host:5000/i:1\n",
        };

        Assert.Equal(2, job.Migrate().Log.Has(Problems.BatchJobOnFnApi).Location!.Line);
        job.Log.Has(Problems.WorkerImageWithPort, "host:5000");
    }

    [Fact]
    public void Bad_and_deep_YAML_is_refused()
    {
        Assert.Equal(
            3,
            Expect
                .Throws(Problems.UnreadableKlioFile, () => Migrate(Start + "  a: b: c\n"))
                .Location!.Line
        );
        Expect.Throws(Problems.UnreadableKlioFile, () =>
            Migrate(Start + "  a:\n  b: |\n    s\n:\n ")
        );
        Expect.Throws(Problems.UnreadableKlioFile, () =>
            Migrate(string.Concat(Enumerable.Repeat("- ", 5_000)))
        );
    }

    [Fact]
    public void Any_text_ends_in_a_result_that_is_final() =>
        Fuzz.Text(
            [
                Start + "  experiments:\n  - a\n  setup_file: |\n    s\n",
                "a: &a {b: [1]}\npipeline_options: {<<: *a, experiments: [${X}], setup_file: 's'}",
            ],
            text => Assert.Equal(Migrate(text), Migrate(Migrate(text))),
            quick: 1_000,
            thorough: 30_000
        );

    private static string Migrate(string text) =>
        ConfigMigration.Migrate(new(text, "klio-job.yaml"));
}
