using System.CommandLine;
using PyFlink.Tool;

namespace PyFlink.Core.Tests.Tool;

public sealed class CommandRunnerTests
{
    [Theory]
    [InlineData(Severity.Warning, 0, "warning")]
    [InlineData(Severity.Error, 1, "error")]
    internal async Task Diagnostics_are_printed_in_canonical_form_and_decide_the_exit_code(
        Severity severity,
        int exitCode,
        string word
    )
    {
        using var tool = Probe(run =>
            run.Log.Report(
                new Problem(1234, severity, "").At(
                    new(run.Terminal.FullPath("a.py"), 3),
                    "Cause.",
                    "Fix."
                )
            )
        );

        Assert.Equal(
            new(exitCode, "", $"a.py(3): {word} PYFL1234: Cause. Fix.\n"),
            await tool.RunAsync("probe")
        );
    }

    [Fact]
    public async Task An_unexpected_exception_is_a_coded_error_with_no_stack_trace()
    {
        using var tool = Probe(_ => throw new InvalidOperationException("Oops."));

        var result = await tool.RunAsync("probe");

        Assert.Equal(1, result.ExitCode);
        Assert.StartsWith("error PYFL1999", Assert.Single(result.Errors.TrimEnd().Split('\n')));
    }

    [Theory]
    [InlineData("prob", "Did you mean 'probe'? See 'dotnet flink --help'.")]
    [InlineData("probe --nope", "See 'dotnet flink probe --help'.")]
    [InlineData("probe", "'missing.zip' does not exist.")]
    public async Task Misuse_exits_with_2(string line, string message)
    {
        using var tool = Probe(run => run.ExistingPath("missing.zip"));

        var result = await tool.RunAsync(line.Split(' '));

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(message, result.Errors);
    }

    [Fact]
    public async Task A_folder_in_place_of_a_file_is_misuse()
    {
        using var tool = Probe(run => run.ExistingFile("."));

        Assert.Equal(
            new(2, "", "error PYFL1004: '.' is a folder. Name a file.\n"),
            await tool.RunAsync("probe")
        );
    }

    [Fact]
    public async Task No_arguments_print_the_help()
    {
        using var tool = Probe(_ => { });

        var result = await tool.RunAsync();

        Assert.Equal(0, result.ExitCode);
        Assert.Contains("probe", result.Output);
    }

    [Fact]
    public async Task Cancellation_ends_the_command_quietly()
    {
        using var tool = Probe(_ => { });

        Assert.Equal(
            new(130, "", "Cancelled.\n"),
            await tool.RunUntilAsync(["probe"], new CancellationToken(canceled: true))
        );
    }

    private static TestTool Probe(Action<Invocation> work) =>
        new()
        {
            Commands = terminal =>
                [new Command("probe").Does(terminal, (invocation, _) => work(invocation))],
        };
}
