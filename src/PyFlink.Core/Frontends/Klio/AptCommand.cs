namespace PyFlink.Core.Frontends.Klio;

/// <summary>An <c>apt-get</c> or <c>apt</c> command line.</summary>
/// <param name="Options">Those that matter to the result: not <c>-y</c> or <c>-q</c>.</param>
internal sealed record AptCommand(
    string Verb,
    IReadOnlyList<string> Options,
    IReadOnlyList<string> Packages
)
{
    /// <summary>Null for any other command.</summary>
    public static AptCommand? Read(IReadOnlyList<string> command)
    {
        var words = command.SkipWhile(IsPrefix).ToList();
        if (words is [] || PipInstall.ProgramName(words[0]) is not ("apt-get" or "apt"))
        {
            return null;
        }

        var options = new List<string>();
        var operands = new List<string>();
        for (var i = 1; i < words.Count; i++)
        {
            if (words[i] is "-o" or "--option" or "-t" or "--target-release" && i + 1 < words.Count)
            {
                options.AddRange(words[i], words[++i]);
            }
            else if (!IsYesOrQuiet(words[i]))
            {
                (words[i].StartsWith('-') ? options : operands).Add(words[i]);
            }
        }

        return operands is [var verb, .. var packages] ? new(verb, options, packages) : null;
    }

    /// <summary>A package without its version or release, as in ffmpeg=7:4.1.</summary>
    public static string NameOf(string package) => package.Split('=', '/')[0];

    /// <summary>Whether every word can stand in a shell command as it is.</summary>
    public bool IsPlain() =>
        Options.Concat(Packages).All(word => word.Length > 0 && word.All(IsPlain));

    public override string ToString() =>
        string.Join(' ', ["apt-get", Verb, "-y", .. Options, .. Packages]);

    private static bool IsPlain(char letter) =>
        char.IsAsciiLetterOrDigit(letter) || ".+-_:=~/".Contains(letter);

    private static bool IsPrefix(string word) => word is "sudo" or "env" || word.Contains('=');

    private static bool IsYesOrQuiet(string word) =>
        word is "--yes" or "--assume-yes" or "--quiet" || word.TrimEnd('y', 'q') is "-";
}
