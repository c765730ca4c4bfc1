namespace PyFlink.Core.Foundation.Processes;

/// <summary>
/// pip and pyenv install programs on Windows as .cmd and .bat files. Only cmd.exe can run those,
/// and it would take the <c>&amp;</c> in an argument that is quoted the usual way for the start of
/// another command.
/// </summary>
internal static class BatchFile
{
    public static string Interpreter => Path.Combine(Environment.SystemDirectory, "cmd.exe");

    public static bool Is(string program) =>
        Path.GetExtension(program).ToLowerInvariant() is ".cmd" or ".bat";

    /// <summary>No start-up script, no <c>!NAME!</c>, and only the outer quotes removed.</summary>
    public static string CommandLine(string program, IEnumerable<string> arguments)
    {
        var words = arguments.Prepend(program).Select(word => Quote(word, program));
        return $"/d /v:off /s /c \"{string.Join(' ', words)}\"";
    }

    private static string Quote(string word, string program)
    {
        if (word.AsSpan().ContainsAny("\"%\r\n"))
        {
            throw Problems.MissingProgram.Exception(
                null,
                $"'{program}' is a batch file, so Windows would change the argument '{word}'.",
                "Install the program as an .exe, or use names without quotes and percent signs."
            );
        }

        // The program behind the batch file reads a backslash before a quote as an escape.
        var lastBackslashes = word[word.TrimEnd('\\').Length..];
        return word.Length > 0 && word.All(IsPlain) ? word : $"\"{word}{lastBackslashes}\"";
    }

    private static bool IsPlain(char letter) =>
        char.IsAsciiLetterOrDigit(letter) || @"+-./:\_".Contains(letter);
}
