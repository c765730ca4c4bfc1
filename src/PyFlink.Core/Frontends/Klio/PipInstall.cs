namespace PyFlink.Core.Frontends.Klio;

/// <summary>One option with its value, or one thing to install.</summary>
/// <param name="Option">The long name, as in <c>--requirement</c>. Null for a thing to install.</param>
/// <param name="Words">The words of the command that it was read from.</param>
internal sealed record PipArgument(string? Option, string? Value, Range Words);

/// <summary>Reads a <c>pip install</c> command line, whether it stands in setup.py or in a Dockerfile.</summary>
internal static class PipInstall
{
    public const string Requirement = "--requirement";
    public const string Constraint = "--constraint";
    public const string Editable = "--editable";
    public const string FindLinks = "--find-links";

    private static readonly Dictionary<string, string> ShortNames = new()
    {
        ["-r"] = Requirement,
        ["-c"] = Constraint,
        ["-e"] = Editable,
        ["-f"] = FindLinks,
        ["-i"] = "--index-url",
        ["-t"] = "--target",
        ["-C"] = "--config-settings",
    };

    private static readonly string[] TakeValues =
    [
        .. ShortNames.Values,
        "--extra-index-url",
        "--trusted-host",
        "--no-binary",
        "--only-binary",
        "--default-timeout",
        "--timeout",
        "--retries",
        "--prefix",
        "--root",
        "--src",
        "--cache-dir",
        "--proxy",
        "--cert",
        "--client-cert",
        "--log",
        "--upgrade-strategy",
        "--progress-bar",
        "--use-feature",
        "--use-deprecated",
        "--global-option",
        "--install-option",
        "--root-user-action",
        "--exists-action",
    ];

    /// <summary>The arguments after <c>install</c>, or null for any other command.</summary>
    public static List<PipArgument>? Read(IReadOnlyList<string> words)
    {
        var pip = words.SkipWhile(word => word is "sudo" || word.Contains('=')).ToList() switch
        {
            [var program, ..] rest when Is(program, "pip") => words.Count - rest.Count,
            [var program, "-m", "pip", ..] rest when Is(program, "python") => words.Count
                - rest.Count
                + 2,
            _ => -1,
        };
        var arguments = pip < 0 ? [] : Arguments(words, pip + 1);
        var verb = arguments.FindIndex(argument => argument.Option is null);
        return verb >= 0 && arguments[verb].Value == "install" ? arguments[(verb + 1)..] : null;
    }

    /// <summary>Whether a word names the program, with or without a folder and a version: /usr/bin/pip3.8.</summary>
    public static bool Is(string word, string program) =>
        word.AsSpan(word.LastIndexOf('/') + 1).TrimEnd("0123456789.").SequenceEqual(program);

    /// <summary>Options have the same form on a line of a requirements file.</summary>
    public static List<PipArgument> Arguments(IReadOnlyList<string> words, int first = 0)
    {
        var arguments = new List<PipArgument>();
        for (var i = first; i < words.Count; i++)
        {
            var start = i;
            var (option, value) = words[i] switch
            {
                ['-', '-', ..] word => word.Split('=', 2) is [var name, var given]
                    ? (name, given)
                    : (word, null),
                ['-', _, .. var rest] word when ShortNames.TryGetValue(word[..2], out var name) => (
                    name,
                    rest is "" ? null : rest
                ),
                ['-', ..] word => (word, null),
                var word => ((string?)null, (string?)word),
            };
            if (value is null && TakeValues.Contains(option) && i + 1 < words.Count)
            {
                value = words[++i];
            }

            arguments.Add(new(option, value, start..(i + 1)));
        }

        return arguments;
    }
}
