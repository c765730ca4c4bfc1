using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Engines.Local.Toolchain;

/// <summary>
/// What programs have said of themselves, kept in the cache so that a run need not start them
/// again. An answer holds until the program, or a file that the answer rests on, changes.
/// </summary>
/// <param name="question">Whatever the answers depend on besides the program.</param>
internal sealed class ProgramAnswers(BuildContext context, params string?[] question)
{
    private const string NoteKind = "programs";

    // A version manager's shim stays the same file while these choose what it starts.
    private static readonly string[] ChoosingVariables =
    [
        "PYENV_",
        "JENV_",
        "ASDF_",
        "MISE_",
        "JAVA_HOME",
        "PY_PYTHON",
        "VIRTUAL_ENV",
    ];

    private static readonly string[] ChoosingFiles =
    [
        ".python-version",
        ".java-version",
        ".tool-versions",
        "mise.toml",
        ".mise.toml",
    ];

    private static readonly string[] ChoosingFilesAtHome =
    [
        ".pyenv/version",
        ".jenv/version",
        ".tool-versions",
        ".config/mise/config.toml",
    ];

    private readonly FileCache _cache = context.OpenCache();

    /// <param name="command">The program's full path, and any arguments.</param>
    public string? Recall(string[] command)
    {
        var note = _cache.ReadNote(NoteKind, Key(command))
            ?? _cache.ReadNote(NoteKind, ShimKey(command));
        return note is [var answer, var state, .. var paths] && state == StateOf(paths)
            ? answer
            : null;
    }

    /// <param name="answer">One line.</param>
    /// <param name="paths">The files and folders that the answer rests on.</param>
    /// <param name="isShim">The command started some other program, which answered.</param>
    public void Remember(string[] command, string answer, string[] paths, bool isShim)
    {
        var key = isShim ? ShimKey(command) : Key(command);
        _cache.WriteNote(NoteKind, key, [answer, StateOf(paths), .. paths]);
    }

    /// <summary>A folder's time changes as entries come and go, as packages do.</summary>
    private static string StateOf(IEnumerable<string> paths)
    {
        var states = paths.Select(path =>
            Directory.Exists(path)
                ? FormattableString.Invariant($"{Directory.GetLastWriteTimeUtc(path).Ticks}")
                : FileState.SizeAndTime(new(RealPath.Of(path) ?? path))
        );
        return new Fingerprint().Add(states).ToString();
    }

    private string Key(string[] command)
    {
        var program = RealPath.Of(command[0]) ?? command[0];
        return new Fingerprint()
            .Add([.. question, .. command, program, StateOf([program])])
            .ToString();
    }

    private string ShimKey(string[] command)
    {
        var machine = context.Machine;
        var variables = machine
            .Variables.Select(variable => $"{variable.Key}={variable.Value}")
            .Where(text =>
                ChoosingVariables.Any(start => text.StartsWith(start, StringComparison.Ordinal))
            )
            .Order(StringComparer.Ordinal);
        var files = ChoosingFilesAtHome.Select(name => Path.Combine(machine.Home, name)).ToList();
        for (var up = context.Project.Folder; up is not null; up = Path.GetDirectoryName(up))
        {
            files.AddRange(ChoosingFiles.Select(name => Path.Combine(up, name)));
        }

        return new Fingerprint()
            .Add(Key(command), machine.Variable("PATH"))
            .Add(variables)
            .Add(files.Where(File.Exists).Select(FileState.Of))
            .ToString();
    }
}
