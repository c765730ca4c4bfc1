using System.Collections;

namespace PyFlink.Core.Foundation.Processes;

/// <summary>The user's environment. Core reads no other, so a test can hand it its own.</summary>
internal sealed record Machine(IReadOnlyDictionary<string, string> Variables, string Home)
{
    public static Machine Current()
    {
        var variables = new Dictionary<string, string>(
            OperatingSystem.IsWindows() ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal
        );
        foreach (DictionaryEntry variable in Environment.GetEnvironmentVariables())
        {
            variables[(string)variable.Key] = (string?)variable.Value ?? "";
        }

        var home = Environment.GetFolderPath(
            Environment.SpecialFolder.UserProfile,
            Environment.SpecialFolderOption.DoNotVerify
        );
        return new(variables, home);
    }

    /// <summary>The folder where this system's programs keep a user's caches.</summary>
    public string CacheFolder
    {
        get
        {
            if (OperatingSystem.IsWindows())
            {
                return Variable("LOCALAPPDATA") ?? Path.Combine(Home, "AppData", "Local");
            }

            var usual = Path.Combine(Home, OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache");
            return Variable("XDG_CACHE_HOME") is ['/', ..] named ? named : usual;
        }
    }

    /// <summary>A variable's value, or null when it is unset or empty.</summary>
    public string? Variable(string name)
    {
        StepInputs.NoteRead(InputKind.Variable, name);
        return Variables.TryGetValue(name, out var value) && value.Length > 0 ? value : null;
    }

    /// <summary>Writes out <c>~/</c>: a CI system's variables pass through no shell.</summary>
    public string ExpandHome(string path) =>
        path is ['~', '/' or '\\', ..] ? Home + path[1..] : path;

    /// <summary>A program's full path: in the preferred folder, else on the PATH.</summary>
    public string? FindProgram(string name, string? preferredFolder = null)
    {
        var onPath = (Variable("PATH") ?? "").Split(Path.PathSeparator);
        string[] suffixes = OperatingSystem.IsWindows() ? [".exe", ".cmd", ".bat"] : [""];
        return onPath
            .Prepend(preferredFolder)
            .Where(folder => !string.IsNullOrWhiteSpace(folder))
            .Select(folder => Path.Combine(folder!.Trim('"'), name))
            .SelectMany(path => suffixes.Select(suffix => Path.GetFullPath(path + suffix)))
            .FirstOrDefault(IsExecutable);
    }

    /// <summary>The full path of java or javac: under JAVA_HOME, else on the PATH.</summary>
    public string? FindJavaProgram(string name) =>
        FindProgram(name, Variable("JAVA_HOME") is { } home ? Path.Combine(home, "bin") : null);

    private static bool IsExecutable(string path)
    {
        const UnixFileMode AnyExecute =
            UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;
        var file = Disk.Info(path);
        return file.Exists
            && (OperatingSystem.IsWindows() || (file.UnixFileMode & AnyExecute) != 0);
    }
}
