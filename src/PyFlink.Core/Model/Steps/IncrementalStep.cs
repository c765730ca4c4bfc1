using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;

namespace PyFlink.Core.Model.Steps;

/// <summary>
/// Skips a step when all that it read and wrote is as it left it, and repeats its warnings.
/// MSBuild's time stamps would miss deleted files, files replaced by older ones, and changed
/// properties.
/// </summary>
/// <param name="name">Of its stamp file.</param>
internal sealed class IncrementalStep(BuildContext context, string name)
{
    /// <summary>Runs the step whatever the stamp says.</summary>
    public bool Force { get; init; }

    /// <summary>Describes a part of a file that the step both reads and rewrites.</summary>
    public Func<string>? OwnState { get; init; }

    /// <inheritdoc cref="RunForItemsAsync"/>
    public async Task<IReadOnlyList<T>> RunAsync<T>(
        Func<BuildContext, CancellationToken, Task<IReadOnlyList<T>>> work,
        CancellationToken cancellation
    )
        where T : IStepResult<T>
    {
        var items = await RunForItemsAsync(
            async (given, _) =>
                [.. (await work(given, cancellation)).Select(result => result.ToItem())],
            cancellation
        );
        return [.. items.Select(T.From)];
    }

    /// <inheritdoc cref="RunForItemsAsync"/>
    public Task RunForFilesAsync(
        Func<BuildContext, CancellationToken, Task> work,
        CancellationToken cancellation
    ) =>
        RunForItemsAsync(
            async (given, _) =>
            {
                await work(given, cancellation);
                return [];
            },
            cancellation
        );

    /// <param name="work">
    /// Reads all that it needs itself: nothing that it is handed is recorded.
    /// </param>
    public async Task<IReadOnlyList<ProjectItem>> RunForItemsAsync(
        Func<BuildContext, CancellationToken, Task<IReadOnlyList<ProjectItem>>> work,
        CancellationToken cancellation
    )
    {
        var log = context.Log;
        var path = context.Project.IntermediatePath(name + ".stamp");
        if (!Force && Stamp.Read(path, Identity()) is { } last && last.States.All(IsUnchanged))
        {
            last.Diagnostics.ToList().ForEach(log.Report);
            return last.Items;
        }

        if (File.Exists(path))
        {
            File.Delete(path);
        }

        var reportedBefore = log.Reported.Count;
        var inputs = new StepInputs(StateOf);
        var items = await inputs.RecordAsync(() => work(context, cancellation));
        if (!log.HasErrors)
        {
            var warnings = log
                .Reported.Skip(reportedBefore)
                .Where(diagnostic => diagnostic.Severity != Severity.Message)
                .ToList();
            var states = inputs.Finish(FilesNamedBy(items, warnings));
            new Stamp(Identity(), states, items, warnings).Write(path);
        }

        return items;
    }

    /// <summary>
    /// A result's file must still be there, and no line that is pointed at may move.
    /// </summary>
    private static IEnumerable<string> FilesNamedBy(
        IReadOnlyList<ProjectItem> items,
        List<Diagnostic> warnings
    )
    {
        var results = items.Select(item => item.Include).Where(Path.IsPathFullyQualified);
        var locations = items
            .Select(item => item.Location)
            .Concat(warnings.Select(warning => warning.Location));
        return results.Concat(locations.Where(at => at?.Line > 0).Select(at => at!.File));
    }

    private string Identity() => $"{Product.BuildId} {context.Project.File} {OwnState?.Invoke()}";

    private bool IsUnchanged(KeyValuePair<Input, string> last) => StateOf(last.Key) == last.Value;

    /// <summary>Settings are hashed, since an index's URL may hold a password.</summary>
    private string StateOf(Input input) =>
        input.Kind switch
        {
            InputKind.Property => Hash(context.Project.Properties.GetValueOrDefault(input.Name)),
            InputKind.Variable => Hash(context.Machine.Variables.GetValueOrDefault(input.Name)),
            InputKind.Items => StateOfItems(input.Name.Split(' ')),
            InputKind.Presence => FileState.Presence(input.Name),
            _ => FileState.Of(input.Name),
        };

    private static string Hash(string? text) => new Fingerprint().Add(text).ToString();

    private string StateOfItems(string[] kinds)
    {
        var state = new Fingerprint();
        foreach (var item in context.Project.AllItems.Where(item => kinds.Contains(item.Kind)))
        {
            var metadata = item.Metadata.Select(pair => $"{pair.Key}={pair.Value}");
            state.Add(item.Kind, item.Include).Add(metadata.Order(StringComparer.Ordinal));
        }

        return state.ToString();
    }
}
