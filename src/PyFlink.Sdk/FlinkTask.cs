using Microsoft.Build.Framework;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Sdk;

/// <summary>
/// The shell around a step of Core: the project in, items and diagnostics out, and no exception
/// ever.
/// </summary>
public abstract class FlinkTask : Microsoft.Build.Utilities.Task, ICancelableTask, IDisposable
{
    private readonly CancellationTokenSource _cancellation = new();

    /// <summary>The project file, with its properties as metadata.</summary>
    [Required]
    public ITaskItem Properties { get; set; } = null!;

    /// <summary>
    /// The project's items, each type after a heading such as <c>[MavenReference]</c>.
    /// </summary>
    public ITaskItem[] Items { get; set; } = [];

    [Output]
    public ITaskItem[] Results { get; private set; } = [];

    /// <summary>
    /// The results that are not of <see cref="ResultKind"/>. Each knows its own type, so they can
    /// share one list.
    /// </summary>
    [Output]
    public ITaskItem[] OtherResults { get; private set; } = [];

    /// <summary>The type of <see cref="Results"/>, for a step that returns several.</summary>
    protected virtual string? ResultKind => null;

    /// <summary>
    /// Whether a failure means that the previous zip no longer matches the project.
    /// </summary>
    protected virtual bool IsPartOfBuild => true;

    public override bool Execute()
    {
        var project = TaskItems.ReadProject(Properties, Items);
        var context = new BuildContext(
            project,
            Machine.Current(),
            new(project.ReadDiagnosticPolicy(), Report)
        );
        try
        {
            // Waiting with the token ends the task at once, even inside a call that cannot be
            // interrupted.
            var work = Task.Run(() =>
                context.Log.GuardAsync(async () =>
                    Keep(await RunAsync(context, _cancellation.Token))
                )
            );
            work.Wait(_cancellation.Token);
        }
        catch (Exception exception)
            when (exception
                    is OperationCanceledException
                        or AggregateException { InnerException: OperationCanceledException }
            )
        {
            // MSBuild reports the cancellation.
            _cancellation.Cancel();
        }

        var succeeded = !_cancellation.IsCancellationRequested && !Log.HasLoggedErrors;
        if (!succeeded && IsPartOfBuild)
        {
            context.Log.GuardAsync(() => Task.Run(() => BuildOutputs.Discard(project))).Wait();
        }

        return succeeded;
    }

    public void Cancel() => _cancellation.Cancel();

    public void Dispose()
    {
        _cancellation.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected abstract Task<IEnumerable<IStepResult>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    );

    /// <summary>Text that the user asked for.</summary>
    protected void Show(string text)
    {
        Log.LogMessage(MessageImportance.High, "{0}", text);
        ShowPastTerminalLogger(text);
    }

    /// <summary>
    /// The terminal logger hides every message, however important. It will redraw its status over
    /// the last blank line.
    /// </summary>
    private static void ShowPastTerminalLogger(string text)
    {
        if (Environment.GetEnvironmentVariable("_MSBUILDTLENABLED") == "1")
        {
            Console.Out.Write($"\n{text}\n\n");
        }
    }

    private void Keep(IEnumerable<IStepResult> given)
    {
        var results = given.Select(result => result.ToItem()).ToList();
        Results =
        [
            .. results
                .Where(item => ResultKind is null || item.Kind == ResultKind)
                .Select(TaskItems.Write),
        ];
        OtherResults =
        [
            .. results
                .Where(item => ResultKind is not null && item.Kind != ResultKind)
                .Select(TaskItems.Write),
        ];
    }

    private void Report(Diagnostic diagnostic)
    {
        if (_cancellation.IsCancellationRequested)
        {
            return;
        }

        if (Environment.GetEnvironmentVariable(DiagnosticFile.Variable) is { Length: > 0 } path)
        {
            DiagnosticFile.Append(path, diagnostic);
        }

        var (file, line, column) = diagnostic.Location ?? new(TaskItems.FullPath(Properties));
        switch (diagnostic.Severity)
        {
            case Severity.Error:
                Log.LogError(
                    null,
                    diagnostic.Code,
                    null,
                    file,
                    line,
                    column,
                    0,
                    0,
                    "{0}",
                    diagnostic.Text
                );
                break;
            case Severity.Warning:
                Log.LogWarning(
                    null,
                    diagnostic.Code,
                    null,
                    file,
                    line,
                    column,
                    0,
                    0,
                    "{0}",
                    diagnostic.Text
                );
                break;
            default:
                Log.LogMessage(
                    null,
                    diagnostic.Code,
                    null,
                    file,
                    line,
                    column,
                    0,
                    0,
                    MessageImportance.High,
                    "{0}",
                    diagnostic.Text
                );
                ShowPastTerminalLogger($"{diagnostic.Code}: {diagnostic.Text}");
                break;
        }
    }
}
