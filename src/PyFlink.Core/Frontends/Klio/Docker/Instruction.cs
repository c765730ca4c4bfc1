namespace PyFlink.Core.Frontends.Klio.Docker;

/// <summary>A word of an instruction, and the characters of the file that it spans.</summary>
/// <param name="Value">Without its quotes.</param>
/// <param name="Source">As written, less any line continuation.</param>
internal sealed record Word(string Value, string Source, int Start, int End)
{
    public bool IsOperator => Source is "&&" or ";" or "||" or "|" or "&" or "(" or ")";
}

/// <summary>One instruction of a Dockerfile. It spans whole lines.</summary>
/// <param name="Keyword">In upper case.</param>
/// <param name="Flags">The leading options, such as <c>--chown=app</c>.</param>
internal sealed record Instruction(
    string Keyword,
    IReadOnlyList<Word> Flags,
    IReadOnlyList<Word> Words,
    int Start,
    int End,
    int Line
)
{
    /// <summary>Whether the words were written as a JSON array.</summary>
    public bool IsJson { get; init; }

    /// <summary>The lines of its here-documents.</summary>
    public string Body { get; init; } = "";

    /// <summary>The working folder in effect.</summary>
    public string Folder { get; init; } = "/";

    /// <summary>What a COPY or ADD takes from the job's folder. Empty for any other instruction.</summary>
    public IEnumerable<Word> Sources =>
        Keyword is "COPY" or "ADD"
        && Body is ""
        && !Flags.Any(flag => flag.Value.StartsWith("--from", StringComparison.Ordinal))
            ? Words.SkipLast(1)
            : [];

    /// <summary>The simple commands of a RUN. Empty for any other instruction.</summary>
    public List<List<Word>> Commands()
    {
        List<List<Word>> commands =
        [
            [],
        ];
        foreach (var word in Keyword == "RUN" ? Words : [])
        {
            if (word.IsOperator)
            {
                commands.Add([]);
            }
            else if (
                commands[^1] is not []
                || word.Source is not ("if" or "then" or "else" or "do" or "{" or "!")
            )
            {
                commands[^1].Add(word);
            }
        }

        return commands.FindAll(command => command.Count > 0);
    }

    /// <summary>Whether a RUN is a plain chain of commands, from which one can be taken without changing the others.</summary>
    public bool IsPlainChain =>
        Body is ""
        && Words.All(word =>
            word.IsOperator
                ? word.Source is "&&" or ";"
                : word.Source
                    is not (
                        "if"
                        or "for"
                        or "while"
                        or "case"
                        or "{"
                        or "!"
                        or "cd"
                        or "pushd"
                        or "."
                        or "source"
                        or "export"
                    )
                    || (word.Source is "." && Commands().TrueForAll(command => command[0] != word))
        );

    /// <summary>The variables that an ENV or ARG sets. Without <c>=</c>, the first word is the name and all the rest its value.</summary>
    public IEnumerable<string> Variables =>
        Keyword is not ("ENV" or "ARG") || Words is [] ? []
        : Words[0].Value.Contains('=') ? Words.Select(word => word.Value.Split('=')[0])
        : [Words[0].Value];

    /// <summary>A path as an absolute one in the image, without a trailing slash.</summary>
    public string Resolve(string path)
    {
        var segments = new List<string>();
        foreach (
            var segment in (path is ['/' or '$', ..] ? path : $"{Folder}/{path}")
                .Split('/')
                .Where(each => each is not ("" or "."))
        )
        {
            segments = segment is ".." ? [.. segments.SkipLast(1)] : segments;
            segments.AddRange(segment is ".." ? [] : [segment]);
        }

        return "/" + string.Join('/', segments);
    }
}
