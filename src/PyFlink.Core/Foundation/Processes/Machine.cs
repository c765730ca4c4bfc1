using System.Collections;

namespace PyFlink.Core.Foundation.Processes;

/// <summary>The user's environment. Core never reads the process's own, so a test can hand it another.</summary>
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

        return new(
            variables,
            Environment.GetFolderPath(
                Environment.SpecialFolder.UserProfile,
                Environment.SpecialFolderOption.DoNotVerify
            )
        );
    }

    /// <summary>The folder where this system's programs keep a user's caches.</summary>
    public string CacheFolder =>
        OperatingSystem.IsWindows()
            ? Variable("LOCALAPPDATA") ?? Path.Combine(Home, "AppData", "Local")
        : Variable("XDG_CACHE_HOME") is ['/', ..] named ? named
        : Path.Combine(Home, OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache");

    /// <summary>A variable's value, or null when it is unset or empty.</summary>
    public string? Variable(string name)
    {
        StepInputs.NoteRead(InputKind.Variable, name);
        return Variables.TryGetValue(name, out var value) && value.Length > 0 ? value : null;
    }

    /// <summary>A path with <c>~/</c> written out. Only a shell does that, and a CI system's variables pass through none.</summary>
    public string ExpandHome(string path) =>
        path is ['~', '/' or '\\', ..] ? Home + path[1..] : path;

    /// <summary>The full path of a program, looked for in <paramref name="preferredFolder"/> and then on the PATH.</summary>
    public string? FindProgram(string name, string? preferredFolder = null)
    {
        string?[] folders =
        [
            preferredFolder,
            .. (Variable("PATH") ?? "").Split(Path.PathSeparator),
        ];
        string[] suffixes = OperatingSystem.IsWindows() ? [".exe", ".cmd", ".bat"] : [""];
        return folders
            .Where(folder => !string.IsNullOrWhiteSpace(folder))
            .SelectMany(folder =>
                suffixes.Select(suffix =>
                    Path.GetFullPath(Path.Combine(folder!.Trim('"'), name + suffix))
                )
            )
            .FirstOrDefault(IsExecutable);
    }

    /// <summary>The full path of java or javac: the one under JAVA_HOME, else the one on the PATH.</summary>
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
