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
        var words = command
            .SkipWhile(word => word is "sudo" or "env" || word.Contains('='))
            .ToList();
        if (
            words is not [var program, ..]
            || !(PipInstall.Is(program, "apt-get") || PipInstall.Is(program, "apt"))
        )
        {
            return null;
        }

        List<string> options = [],
            operands = [];
        for (var i = 1; i < words.Count; i++)
        {
            if (words[i] is "-o" or "--option" or "-t" or "--target-release" && i + 1 < words.Count)
            {
                options.AddRange(words[i], words[++i]);
            }
            else if (
                words[i] is not ("--yes" or "--assume-yes" or "--quiet")
                && !(words[i] is ['-', .. var flags] && flags.Trim('y', 'q') is "")
            )
            {
                (words[i].StartsWith('-') ? options : operands).Add(words[i]);
            }
        }

        return operands is [var verb, .. var packages] ? new(verb, options, packages) : null;
    }

    /// <summary>A package without its version or release: <c>ffmpeg=7:4.1</c> is ffmpeg.</summary>
    public static string NameOf(string package) => package.Split('=', '/')[0];

    /// <summary>Whether every word can stand in a shell command as it is.</summary>
    public bool IsPlain() =>
        Options
            .Concat(Packages)
            .All(word =>
                word.Length > 0
                && word.All(letter =>
                    char.IsAsciiLetterOrDigit(letter) || ".+-_:=~/".Contains(letter)
                )
            );

    public override string ToString() =>
        string.Join(' ', ["apt-get", Verb, "-y", .. Options, .. Packages]);
}
