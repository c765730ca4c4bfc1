using System.Collections.Concurrent;
using Polly;
using Polly.Retry;

namespace PyFlink.Core.Foundation.Downloads;

/// <summary>Repeats a request that meets a <see cref="TransientFault"/>.</summary>
internal sealed class Retrier(DownloadProblems problems)
{
    /// <summary>
    /// Hosts that have used up a request's attempts get one attempt from then on, so that a dead
    /// one fails the build soon.
    /// </summary>
    private readonly ConcurrentDictionary<string, string> _failingHosts = new();

    public async Task<T> RunAsync<T>(
        string host,
        Func<Task<T>> request,
        CancellationToken cancellation
    )
    {
        bool ShouldRetry(Exception? exception, int attempts) =>
            exception is TransientFault fault
            && attempts < fault.Attempts
            && !_failingHosts.ContainsKey(host);

        var retry = new RetryStrategyOptions
        {
            MaxRetryAttempts = int.MaxValue,
            Delay = TimeSpan.FromMilliseconds(250),
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
            ShouldHandle = last => new(ShouldRetry(last.Outcome.Exception, last.AttemptNumber + 1)),
            DelayGenerator = last => new((last.Outcome.Exception as TransientFault)?.RetryAfter),
        };
        var pipeline = new ResiliencePipelineBuilder().AddRetry(retry).Build();

        try
        {
            return await pipeline.ExecuteAsync(async _ => await request(), cancellation);
        }
        catch (TransientFault fault)
        {
            var failure = new DiagnosticException(fault.Diagnostic);
            if (failure.Is(problems.Unreachable) || failure.Is(problems.Throttled))
            {
                _failingHosts[host] = "";
            }

            throw failure;
        }
    }
}
