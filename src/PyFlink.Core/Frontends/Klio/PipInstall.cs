namespace PyFlink.Core.Frontends.Klio;

/// <summary>One option with its value, or one thing to install.</summary>
/// <param name="Option">Its long name. Null for a thing to install.</param>
/// <param name="Words">The words of the command that it was read from.</param>
internal sealed record PipArgument(string? Option, string? Value, Range Words);

/// <summary>Reads a <c>pip install</c> command line, of setup.py or of a Dockerfile.</summary>
internal static class PipInstall
{
    public const string Requirement = "--requirement";
    public const string Constraint = "--constraint";
    public const string Editable = "--editable";
    public const string FindLinks = "--find-links";

    /// <summary>The options whose value may be a file or folder of the job.</summary>
    public static readonly string[] FileOptions = [Requirement, Constraint, Editable, FindLinks];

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

    private static readonly string[] TakeValues = DataTable.Words(
        "--requirement --constraint --editable --find-links --index-url --extra-index-url --target "
            + "--config-settings --trusted-host --no-binary --only-binary --default-timeout "
            + "--timeout --retries --prefix --root --src --cache-dir --proxy --cert --client-cert "
            + "--log --upgrade-strategy --progress-bar --use-feature --use-deprecated "
            + "--global-option --install-option --root-user-action --exists-action"
    );

    /// <summary>The arguments after <c>install</c>, or null for any other command.</summary>
    public static List<PipArgument>? Read(IReadOnlyList<string> words)
    {
        var start = words.TakeWhile(word => word is "sudo" || word.Contains('=')).Count();
        var arguments = words.Skip(start).ToList() switch
        {
            [var program, ..] when ProgramName(program) is "pip" => Arguments(words, start + 1),
            [var program, "-m", "pip", ..] when ProgramName(program) is "python" => Arguments(
                words,
                start + 3
            ),
            _ => [],
        };
        var verb = arguments.FindIndex(argument => argument.Option is null);
        return verb >= 0 && arguments[verb].Value == "install" ? arguments[(verb + 1)..] : null;
    }

    /// <summary>A program without its folder and version: /usr/bin/pip3.8 is pip.</summary>
    public static string ProgramName(string word) =>
        word.Split('/')[^1].TrimEnd([.. "0123456789."]);

    /// <summary>Options have the same form on a line of a requirements file.</summary>
    public static List<PipArgument> Arguments(IReadOnlyList<string> words, int first = 0)
    {
        var arguments = new List<PipArgument>();
        for (var i = first; i < words.Count; i++)
        {
            var start = i;
            var (option, value) = Split(words[i]);
            if (value is null && TakeValues.Contains(option) && i + 1 < words.Count)
            {
                value = words[++i];
            }

            arguments.Add(new(option, value, start..(i + 1)));
        }

        return arguments;
    }

    private static (string? Option, string? Value) Split(string word)
    {
        if (word.StartsWith("--", StringComparison.Ordinal))
        {
            var parts = word.Split('=', 2);
            return (parts[0], parts.ElementAtOrDefault(1));
        }

        if (word.Length >= 2 && ShortNames.TryGetValue(word[..2], out var name))
        {
            return (name, word.Length > 2 ? word[2..] : null);
        }

        return word.StartsWith('-') ? (word, null) : (null, word);
    }
}
