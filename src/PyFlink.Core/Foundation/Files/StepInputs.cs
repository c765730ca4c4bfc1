namespace PyFlink.Core.Foundation.Files;

internal enum InputKind
{
    Property,
    Items,
    Variable,

    /// <summary>What a file holds, or which files a folder holds.</summary>
    Content,

    /// <summary>Only whether a path is a file, a folder or nothing.</summary>
    Presence,
}

/// <summary>Something that a step has read.</summary>
internal sealed record Input(InputKind Kind, string Name);

/// <summary>
/// Records what one step reads, as it reads it, so that no list of its inputs can be incomplete.
/// Like the current culture, it follows the step's own flow of control, and no other.
/// </summary>
/// <param name="stateOf">Gives a text that changes whenever an input does.</param>
internal sealed class StepInputs(Func<Input, string> stateOf)
{
    private static readonly AsyncLocal<StepInputs?> Current = new();

    private readonly Lock _lock = new();
    private readonly Dictionary<Input, string> _states = [];
    private readonly HashSet<string> _written = [];
    private readonly HashSet<string> _exempt = [];

    /// <summary>Call it before reading, so that an edit made meanwhile is not lost.</summary>
    public static void NoteRead(InputKind kind, string name) => Current.Value?.Add(new(kind, name));

    /// <summary>A file that the step wrote counts as the step left it.</summary>
    public static void NoteWritten(string path) => Current.Value?.AddWritten(path);

    /// <summary>
    /// Leaves out a file, or a whole folder, that says nothing about the project.
    /// </summary>
    public static void Exempt(string path) => Current.Value?.AddExempt(path);

    public async Task<T> RecordAsync<T>(Func<Task<T>> work)
    {
        Current.Value = this;
        return await work();
    }

    /// <summary>The state of every input, and of every file that was written.</summary>
    /// <param name="otherFiles">Files that count too, even if they are exempt.</param>
    public Dictionary<Input, string> Finish(IEnumerable<string> otherFiles)
    {
        lock (_lock)
        {
            var states = new Dictionary<Input, string>(_states);
            foreach (var path in _written)
            {
                states.Remove(new(InputKind.Content, path));
                states.Remove(new(InputKind.Presence, path));
            }

            foreach (var path in _written.Concat(otherFiles))
            {
                var file = new Input(InputKind.Content, path);
                states[file] = states.GetValueOrDefault(file) ?? stateOf(file);
            }

            return states;
        }
    }

    private void Add(Input input)
    {
        lock (_lock)
        {
            var isPath = input.Kind is InputKind.Content or InputKind.Presence;
            if (!_states.ContainsKey(input) && !(isPath && IsExempt(input.Name)))
            {
                _states[input] = stateOf(input);
            }
        }
    }

    private void AddWritten(string path)
    {
        lock (_lock)
        {
            if (!IsExempt(path))
            {
                _written.Add(path);
            }
        }
    }

    private void AddExempt(string path)
    {
        lock (_lock)
        {
            _exempt.Add(path);
        }
    }

    private bool IsExempt(string? path) =>
        !string.IsNullOrEmpty(path)
        && (_exempt.Contains(path) || IsExempt(Path.GetDirectoryName(path)));
}
