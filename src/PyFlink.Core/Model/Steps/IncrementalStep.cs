using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Model.Steps;

/// <summary>What a step hands on, and every file that it read or wrote. A file whose absence mattered belongs there too.</summary>
internal sealed record StepResult(IReadOnlyList<ProjectItem> Items, IEnumerable<string> Files);

/// <summary>
/// Skips a step when its settings and files are as it last left them, and repeats its warnings. MSBuild's own time-stamp
/// comparison misses deleted files, files replaced by older ones, and changed properties.
/// </summary>
internal sealed class IncrementalStep(BuildContext context, string name)
{
    private readonly Fingerprint _inputs = new Fingerprint().Add(Product.BuildId, context.Project.File);

    /// <summary>Runs the step whatever the stamp says.</summary>
    public bool Force { get; init; }

    /// <summary>Describes something that the step both reads and rewrites, such as its part of the lock file.</summary>
    public Func<string>? OwnState { get; init; }

    public IncrementalStep DependsOnProperties(params string[] names) =>
        DependsOnValues(names.Select(property => context.Project[property].Text));

    public IncrementalStep DependsOnItems(params string[] kinds)
    {
        foreach (var item in context.Project.Items(kinds))
        {
            _inputs.Add(item.Kind, item.Include)
                .Add(item.Metadata.Select(pair => $"{pair.Key}={pair.Value}").Order(StringComparer.Ordinal));
        }

        return this;
    }

    /// <summary>Files that the user edits. They are looked at before the step runs, so that an edit made meanwhile is not lost.</summary>
    public IncrementalStep DependsOnFiles(IEnumerable<string> paths) =>
        DependsOnValues(paths.Select(path => $"{path} {FileState.Of(path)}"));

    public IncrementalStep DependsOnValues(params IEnumerable<string?> values)
    {
        _inputs.Add(values);
        return this;
    }

    public async Task<IReadOnlyList<ProjectItem>> RunAsync(Func<Task<StepResult>> step)
    {
        var (project, _, log) = context;
        var path = project.IntermediatePath(name + ".stamp");
        if (!Force && Stamp.Read(path, Inputs()) is { } last && last.FileStates.All(file => FileState.Of(file.Key) == file.Value))
        {
            last.Diagnostics.ToList().ForEach(log.Report);
            return last.Items;
        }

        if (File.Exists(path))
        {
            File.Delete(path);
        }

        var reportedBefore = log.Reported.Count;
        var result = await step();
        if (!log.HasErrors)
        {
            var diagnostics = log.Reported.Skip(reportedBefore).Where(diagnostic => diagnostic.Severity != Severity.Message).ToList();

            // A repeated warning must not point at a line that has moved.
            var pointedAt = diagnostics.Where(diagnostic => diagnostic.Location?.Line > 0).Select(diagnostic => diagnostic.Location!.File);
            new Stamp(Inputs(), result.Files.Concat(pointedAt).Distinct().ToDictionary(file => file, FileState.Of), result.Items,
                diagnostics).Write(path);
        }

        return result.Items;
    }

    private string Inputs() => $"{_inputs} {OwnState?.Invoke()}";
}
