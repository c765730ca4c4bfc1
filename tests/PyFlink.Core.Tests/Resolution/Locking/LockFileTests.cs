using System.Text.Json.Nodes;
using PyFlink.Core.Resolution.Locking;

namespace PyFlink.Core.Tests.Resolution.Locking;

public sealed class LockFileTests : IDisposable
{
    private readonly TestProject _project = new();

    public void Dispose() => _project.Dispose();

    [Fact]
    public void Each_section_is_saved_beside_the_other_in_a_fixed_order()
    {
        Open("python").Save(new() { ["a"] = 1 });
        Open("maven").Save(new() { ["b"] = 2 });

        Assert.Equal(
            """{"version":1,"maven":{"b":2},"python":{"a":1}}""",
            JsonNode.Parse(_project.Root.Read("app/flink.lock.json"))!.ToJsonString()
        );
    }

    [Fact]
    public void A_project_without_dependencies_needs_no_file_even_when_locked()
    {
        _project.Set("RestoreLockedMode", "true");

        Open("maven").Save(null);

        Assert.False(File.Exists(Open("maven").Path));
        Expect.Throws(
            Problems.LockOutOfDate,
            () => Open("maven").Save([]),
            "There is no flink.lock.json"
        );
    }

    [Theory]
    [InlineData("{\n<<<<<<< HEAD\n}", "merge-conflict markers")]
    [InlineData("[]", "not a JSON object")]
    [InlineData("{\"version\": \"one\"}", "no format version")]
    [InlineData("{\"version\": 1, \"maven\": 3}", "not an object")]
    public void A_damaged_file_says_why_and_a_forced_restore_replaces_it(string text, string reason)
    {
        _project.Write("flink.lock.json", text);
        Expect.Throws(
            Problems.UnreadableLock,
            () => Open("maven").Read(),
            reason,
            "--force-evaluate"
        );

        _project.Set("RestoreForceEvaluate", "true");
        Open("maven").Save(new() { ["b"] = 2 });
        _project.Set("RestoreForceEvaluate", "false");
        Assert.NotNull(Open("maven").Read());
    }

    [Fact]
    public void A_newer_format_is_never_overwritten()
    {
        _project
            .Set("RestoreForceEvaluate", "true")
            .Write("flink.lock.json", """{ "version": 2 }""");

        Expect.Throws(Problems.UnreadableLock, () => Open("maven").Save([]), "format version 2");
    }

    private LockFile Open(string section) => new(_project.Context().Project, section);
}
