using System.Text.RegularExpressions;
using PyFlink.Core.Engines.Flink.Verifying;
using PyFlink.Core.Engines.Local.Failures;

namespace PyFlink.Core.Engines.Flink.Running;

/// <summary>
/// The diagnostics of a run. Flink tells each failure many times, and we tell it once.
/// </summary>
internal sealed partial class RunVerdict(
    FlinkProcess flink,
    FlinkSources sources,
    DiagnosticLog log
)
{
    private readonly HashSet<Job> _failed = [];
    private readonly HashSet<string> _shownRoots = [];
    private readonly HashSet<Job> _restarted = [];
    private readonly List<string> _unreachable = [];

    private string WholeStory => $"The whole story is in '{flink.Log}'.";

    /// <summary>Reports what cannot wait for the end of the run.</summary>
    /// <param name="changed">The job whose state the record has changed.</param>
    public void Notice(LogRecord record, Job? changed)
    {
        if (changed?.State == "RESTARTING" && _restarted.Add(changed))
        {
            var failure = FailureOf(changed);
            _shownRoots.Add(failure.Headline);
            log.Report(
                failure.ToDiagnostic(
                    Problems.JobRestarts,
                    "The job failed, and Flink restarts it",
                    $"It may go on restarting until you press Ctrl+C. {WholeStory}"
                )
            );
        }
        else if (record.Logger == "script.jars")
        {
            log.Report(
                Problems.JarListMended.At(
                    null,
                    $"In PyFlink {flink.Launch.Python.EngineRelease}, "
                        + "add_jars breaks the list of jars "
                        + "(FLINK-37505). This run works around that.",
                    "Remove the call: the application's jar is on the class path already."
                )
            );
        }
        else if (UnreachableServer.In(record) is { } server && !_unreachable.Contains(server))
        {
            _unreachable.Add(server);
            log.Report(
                Problems.ServerUnreachable.At(
                    null,
                    $"The job cannot reach {server}, and keeps trying.",
                    "Start that server, or correct its address."
                )
            );
        }
    }

    public void ReportFailedJobs(IEnumerable<Job> jobs)
    {
        foreach (var job in jobs.Where(job => job.State == "FAILED" && _failed.Add(job)))
        {
            var failure = FailureOf(job);
            if (_shownRoots.Contains(failure.Headline))
            {
                var place = failure.Frames.TakeLast(1).Select(frame => frame with { Code = "" });
                failure = failure with
                {
                    Root = failure.Headline,
                    Context = [],
                    Frames = [.. place],
                };
            }

            var lead = failure.IsPython ? "The job failed in a Python function" : "The job failed";
            log.Report(failure.ToDiagnostic(Problems.JobFailed, lead, FixFor(failure)));
        }
    }

    /// <param name="end">The record of the script's end; null if Java died first.</param>
    /// <param name="uncaught">The exception that ended the script.</param>
    /// <returns>Whether all went well.</returns>
    public bool Conclude(IReadOnlyList<Job> jobs, LogRecord? end, LogRecord? uncaught)
    {
        ReportFailedJobs(jobs);
        if (_failed.Count > 0)
        {
            return false;
        }

        if (flink.Exit.IsCompleted)
        {
            var said = string.Concat(flink.LastErrors.Select(line => "\n  " + line));
            log.Report(
                Problems.FlinkDied.At(
                    null,
                    $"Java exited with {flink.Exit.GetAwaiter().GetResult()} before the job "
                        + $"ended.{said}",
                    $"Check that it has enough memory, and that nothing else stops it. {WholeStory}"
                )
            );
            return false;
        }

        if (end is { Thrown.Length: > 0 })
        {
            log.Report(ScriptFailure(end, uncaught));
            return false;
        }

        var hasJob = flink.Launch.PlansOnly ? JobPlan.IsIn(flink.Support.Plan) : jobs.Count > 0;
        if (hasJob)
        {
            return true;
        }

        var isLenient = flink.Launch.Service is null;
        var problem = isLenient ? Problems.NoJobStarted : Problems.NothingSubmitted;
        var cause =
            "The script ended without starting a job"
            + (isLenient ? "." : ", so the service would have no job to run.");
        log.Report(
            problem.At(
                new(sources.Entry),
                cause,
                "Call env.execute(), or run an INSERT with execute_sql()."
            )
        );
        return isLenient;
    }

    private Diagnostic ScriptFailure(LogRecord end, LogRecord? uncaught)
    {
        var failure = uncaught is not null
            ? Failure.Read(uncaught.Thrown, sources, sql: uncaught.Message)
            : Crash();
        if (failure is null && ExitCode().Match(end.Thrown) is { Success: true } exit)
        {
            return Failure.OfExit(sources.Entry, int.Parse(exit.Groups[1].Value, null));
        }

        failure ??= Failure.Read(end.Thrown, sources);
        if (flink.Launch.Service?.Explain(failure) is { } refusal)
        {
            return refusal;
        }

        var lead = uncaught is { Message.Length: > 0 }
            ? "Flink refused the SQL"
            : "The script failed";
        return failure.ToDiagnostic(Problems.ScriptFailed, lead, FixFor(failure));
    }

    private Failure FailureOf(Job job)
    {
        var failure = Crash() ?? Failure.Read(job.Thrown, sources);
        if (!failure.IsPython && WorkerLost().IsMatch(job.Thrown))
        {
            failure = new(
                "its process ended without a word, as when it is killed for want of memory.",
                [],
                []
            )
            {
                IsPython = true,
            };
        }

        // An operator of Flink's has no line in the project, so the line that started it will do.
        var start = PythonTraceback.FindAll(job.StartedAt).SelectMany(stack => stack.Frames);
        return failure.Frames is []
            ? failure with
            {
                Frames = [.. Failure.UserFrames(start, sources).TakeLast(1)],
            }
            : failure;
    }

    private Failure? Crash() =>
        flink.TakeCrashReport() is { } report ? Failure.Read(report, sources) : null;

    private string FixFor(Failure failure)
    {
        var advice =
            _unreachable is not [] && !failure.IsPython
                ? $"The job could not reach {Wording.List(_unreachable)}."
                : FailureAdvice.For(failure);
        return $"{advice} {WholeStory}".TrimStart();
    }

    [GeneratedRegex("Python process exits with code: (-?[0-9]{1,9})")]
    private static partial Regex ExitCode();

    [GeneratedRegex(
        @"Caused by: org\.apache\.beam\.vendor\.\S+StatusRuntimeException: CANCELLED|Process died with exit code"
    )]
    private static partial Regex WorkerLost();
}
