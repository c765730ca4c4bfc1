using System.Globalization;

namespace PyFlink.Core.Foundation.Diagnostics;

/// <summary>
/// Collects what a step has to say, from any thread, and hands each new diagnostic on as the policy
/// grades it.
/// </summary>
internal sealed class DiagnosticLog(
    DiagnosticPolicy? policy = null,
    Action<Diagnostic>? onReport = null
)
{
    private readonly Lock _lock = new();
    private readonly HashSet<Diagnostic> _seen = [];
    private readonly List<Diagnostic> _reported = [];
    private readonly DiagnosticPolicy _policy = policy ?? DiagnosticPolicy.Default;

    /// <summary>Everything reported, in order, before the policy is applied.</summary>
    public IReadOnlyList<Diagnostic> Reported
    {
        get
        {
            lock (_lock)
            {
                return [.. _reported];
            }
        }
    }

    public bool HasErrors { get; private set; }

    public void Report(Diagnostic diagnostic)
    {
        lock (_lock)
        {
            if (!_seen.Add(diagnostic))
            {
                return;
            }

            _reported.Add(diagnostic);
            if (_policy.Apply(diagnostic) is { } graded)
            {
                HasErrors |= graded.Severity == Severity.Error;
                onReport?.Invoke(graded);
            }
        }
    }

    /// <summary>Runs work, and reports any failure but cancellation as a coded error.</summary>
    /// <returns>Whether there are no errors.</returns>
    public async Task<bool> GuardAsync(Func<Task> work)
    {
        // Numbers and orders are then the same in every country. The caller gets its own culture
        // back when this method returns.
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            await work();
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            Report(exception);
        }

        return !HasErrors;
    }

    private void Report(Exception exception)
    {
        switch (exception)
        {
            case AggregateException several:
                several.InnerExceptions.ToList().ForEach(Report);
                break;
            case DiagnosticException known:
                // The step has stopped, so no setting may demote the reason.
                Report(known.Diagnostic with { Severity = Severity.Error, IsCheck = false });
                break;
            case IOException or UnauthorizedAccessException:
                Report(FileSystemFailure(exception));
                break;
            default:
                Report(InternalFault(exception));
                break;
        }
    }

    private static Diagnostic FileSystemFailure(Exception exception) =>
        Problems.FileSystemFailure.At(
            null,
            $"A file could not be read or written: {exception.Message.TrimEnd('.')}.",
            "Check that the disk has room, that you may use the path, "
                + "and that no other program holds it."
        );

    private static Diagnostic InternalFault(Exception exception)
    {
        var origin = $"{exception.TargetSite?.DeclaringType?.Name}.{exception.TargetSite?.Name}";
        return Problems.InternalFault.At(
            null,
            $"Unexpected {exception.GetType().Name} in {origin}: {exception.Message}",
            "This is a fault in PyFlink.Sdk: please report it with the input that caused it."
        );
    }
}
