namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>The options that a requirements file may hold, in all of their spellings.</summary>
internal static class OptionWords
{
    private static readonly string[] Switches =
    [
        "--no-index",
        "--pre",
        "--prefer-binary",
        "--require-hashes",
        "--no-require-hashes",
    ];

    private static readonly string[] Options =
    [
        .. Switches,
        "--requirement",
        "--constraint",
        "--editable",
        "--index-url",
        "--pypi-url",
        "--extra-index-url",
        "--find-links",
        "--trusted-host",
        "--no-binary",
        "--only-binary",
        "--all-releases",
        "--only-final",
        "--hash",
        "--use-feature",
        "--config-settings",
        "--global-option",
    ];

    /// <summary>The long name and the value of the next option.</summary>
    public static (string Option, string Value) Take(Queue<string> words, Location location)
    {
        var word = words.Dequeue();
        var parts = word switch
        {
            ['-', var letter] => [LongName(letter)],
            ['-', var letter and not '-', .. var rest] => [LongName(letter), rest.TrimStart('=')],
            _ => word.Split('=', 2),
        };
        var name = Complete(parts[0]) ?? throw Unknown(parts[0], word.StartsWith('-'), location);
        if (Switches.Contains(name))
        {
            return (name, "");
        }

        if (parts is [_, var attached])
        {
            return (name, attached);
        }

        return words.TryDequeue(out var value)
            ? (name, value)
            : throw Problems.InvalidRequirement.Exception(
                location,
                $"{name} has no value.",
                "Write the value after it."
            );
    }

    /// <summary>As in pip, a long name may be cut short where only one fits.</summary>
    private static string? Complete(string start)
    {
        if (Options.Contains(start))
        {
            return start;
        }

        var matches = Array.FindAll(Options, name =>
            name.StartsWith(start, StringComparison.Ordinal)
        );
        return matches is [var only] ? only : null;
    }

    private static DiagnosticException Unknown(string name, bool isOption, Location location)
    {
        var text = isOption
            ? $"'{name}' is not an option of requirements files."
            : "The line has a word that belongs to no option.";
        var fix = Spelling.Nearest(name, Options) is [var nearest, ..]
            ? $"Did you mean {nearest}?"
            : "Remove it, or put a value with blanks in quotes.";
        return Problems.InvalidRequirement.Exception(location, text, fix);
    }

    private static string LongName(char letter) =>
        letter switch
        {
            'r' => "--requirement",
            'c' => "--constraint",
            'e' => "--editable",
            'i' => "--index-url",
            'f' => "--find-links",
            'C' => "--config-settings",
            _ => $"-{letter}",
        };
}
