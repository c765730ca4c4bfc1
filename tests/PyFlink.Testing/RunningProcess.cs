using System.Collections.Concurrent;

namespace PyFlink.Testing;

/// <summary>A server or an endless job. Disposing it ends it, and all that it started.</summary>
internal sealed class RunningProcess : IAsyncDisposable
{
    /// <summary>Only so that a test that would hang says what was printed.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly CancellationTokenSource _stop =
        CancellationTokenSource.CreateLinkedTokenSource(CurrentTest.Cancellation);

    private readonly ConcurrentQueue<string> _output = new();
    private readonly ConcurrentQueue<string> _errors = new();
    private readonly Task _run;

    public RunningProcess(ChildProcess process) =>
        _run = process.RunAsync(_output.Enqueue, _errors.Enqueue, _stop.Token);

    /// <summary>The lines of its standard output so far.</summary>
    public string[] Output => [.. _output];

    /// <summary>The lines of its standard error so far.</summary>
    public string[] Errors => [.. _errors];

    private string Transcript => string.Join('\n', _output.Concat(_errors));

    /// <summary>Waits until something holds. The test fails if the process ends first.</summary>
    public Task WaitUntilAsync(Func<bool> holds) => WaitUntilAsync(() => Task.FromResult(holds()));

    public async Task WaitUntilAsync(Func<Task<bool>> holds)
    {
        var deadline = DateTime.UtcNow + Patience;
        while (true)
        {
            var hadEnded = _run.IsCompleted;
            if (await holds())
            {
                return;
            }

            if (hadEnded)
            {
                await _run;
                Assert.Fail($"The process ended too soon:\n{Transcript}");
            }

            Assert.True(DateTime.UtcNow < deadline, $"The process never got there:\n{Transcript}");
            await Task.Delay(TimeSpan.FromMilliseconds(250), CurrentTest.Cancellation);
        }
    }

    public async ValueTask DisposeAsync()
    {
        // A test may end the process early, and again as it leaves.
        if (!_run.IsCompleted)
        {
            await _stop.CancelAsync();
            await _run.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        _stop.Dispose();
    }
}
