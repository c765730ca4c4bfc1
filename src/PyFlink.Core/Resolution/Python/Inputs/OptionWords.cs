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

    /// <summary>The long name and the value of the next option. As in pip, a long name may be cut short.</summary>
    public static string[] Take(Queue<string> words, Location location)
    {
        var word = words.Dequeue();
        var parts = word switch
        {
            ['-', var letter] => [LongName(letter)],
            ['-', var letter and not '-', .. var rest] => [LongName(letter), rest.TrimStart('=')],
            _ => word.Split('=', 2),
        };
        var matches = Options.Contains(parts[0])
            ? [parts[0]]
            : Array.FindAll(Options, option =>
                option.StartsWith(parts[0], StringComparison.Ordinal)
            );
        if (matches is not [var name])
        {
            var near = Spelling.Nearest(parts[0], Options);
            throw Problems.InvalidRequirement.Exception(
                location,
                word.StartsWith('-')
                    ? $"'{parts[0]}' is not an option of requirements files."
                    : "The line has a word that belongs to no option.",
                near.Count > 0
                    ? $"Did you mean {near[0]}?"
                    : "Remove it, or put a value with blanks in quotes."
            );
        }

        return Switches.Contains(name) ? [name, ""]
            : parts is [_, var attached] ? [name, attached]
            : words.TryDequeue(out var value) ? [name, value]
            : throw Problems.InvalidRequirement.Exception(
                location,
                $"{name} has no value.",
                "Write the value after it."
            );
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
