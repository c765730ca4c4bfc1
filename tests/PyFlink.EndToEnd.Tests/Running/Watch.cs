namespace PyFlink.EndToEnd.Tests.Running;

/// <summary>What one build and run printed.</summary>
public sealed record Round(string[] Output, string[] Errors)
{
    /// <summary>
    /// Asserts that the run ended with this problem at this place, in few lines and with no Java
    /// frame, and that each of the words was said once.
    /// </summary>
    internal void EndsWith(Problem problem, string place, params string[] words)
    {
        var all = string.Join('\n', Output.Concat(Errors));
        var last = Errors.LastOrDefault(line => line.Contains(" PYFL", StringComparison.Ordinal));
        Assert.True(
            last?.StartsWith($"{place}: error {problem.Code}", StringComparison.Ordinal),
            all
        );
        Assert.True(Output.Length + Errors.Length <= 30, all);
        Assert.DoesNotContain("\tat ", all);
        Assert.All(words, word =>
            Assert.True(all.Split(word).Length == 2, $"'{word}' is not once in:\n{all}")
        );
    }

    /// <summary>
    /// Asserts that the run printed these rows, in any order, and nothing alarming.
    /// </summary>
    public void Printed(params string[] rows)
    {
        var errors = string.Join('\n', Errors);
        Assert.True(
            rows.Order().SequenceEqual(Output.Order()),
            $"{string.Join('\n', Output)}\n{errors}"
        );
        Assert.DoesNotMatch("(?i)exception|error|warning", errors);
    }
}

/// <summary>
/// <c>dotnet flink run --watch</c>, whose warm Flink makes each further job a quick test.
/// </summary>
internal sealed class Watch(Workspace workspace, params string[] arguments) : IAsyncDisposable
{
    private const string Idle = "Waiting for a file to change";

    private RunningProcess? _process;
    private (int Output, int Errors) _seen;

    internal Workspace Workspace => workspace;

    /// <summary>What has been printed since the last save.</summary>
    public Round Current => new(_process!.Output[_seen.Output..], _process.Errors[_seen.Errors..]);

    /// <summary>Saves a file, and waits for the end of the run that follows.</summary>
    public Task<Round> RunAsync(string text, string file = "main.py") =>
        RunUntilAsync(
            text,
            round => round.Errors.Any(line => line.StartsWith(Idle, StringComparison.Ordinal)),
            file
        );

    public async Task<Round> RunUntilAsync(
        string text,
        Func<Round, bool> holds,
        string file = "main.py"
    )
    {
        _seen = (_process?.Output.Length ?? 0, _process?.Errors.Length ?? 0);
        workspace.Write(file, text + "\n");
        _process ??= new(workspace.Flink(["run", "--watch", .. arguments]));
        await _process.WaitUntilAsync(() => holds(Current));

        // The two streams are read apart, and the last rows may be a moment behind.
        await Task.Delay(100, Cancellation);
        return Current;
    }

    public async ValueTask DisposeAsync()
    {
        await (_process?.DisposeAsync() ?? default);
        workspace.Dispose();
    }
}
