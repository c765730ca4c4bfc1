namespace PyFlink.Core.Frontends.Klio.Docker;

/// <summary>A word of an instruction, and the characters of the file that it spans.</summary>
/// <param name="Value">Without its quotes.</param>
/// <param name="Source">As written, less any line continuation.</param>
internal sealed record Word(string Value, string Source, int Start, int End)
{
    public bool IsOperator => Source is "&&" or ";" or "||" or "|" or "&" or "(" or ")";

    /// <summary>A source as a path from the job's folder, which itself is "".</summary>
    public string AsPath => Dockerfile.Clean(Value);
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
    /// <summary>The shell's words that steer or prepare the commands after them.</summary>
    private static readonly string[] ScriptWords = DataTable.Words(
        "if for while case { ! cd pushd source export"
    );

    /// <summary>The shell's words that may stand before a command.</summary>
    private static readonly string[] LeadingWords = ["if", "then", "else", "do", "{", "!"];

    /// <summary>Whether the words were written as a JSON array.</summary>
    public bool IsJson { get; init; }

    /// <summary>The lines of its here-documents.</summary>
    public string Body { get; init; } = "";

    /// <summary>The working folder in effect.</summary>
    public string Folder { get; init; } = "/";

    /// <summary>What a COPY or ADD takes from the job's folder.</summary>
    public IEnumerable<Word> Sources =>
        Keyword is "COPY" or "ADD" && Body is "" && !IsFromOtherImage ? Words.SkipLast(1) : [];

    /// <summary>Where a COPY or ADD puts it, as an absolute path.</summary>
    public string Destination => Resolve(Words[^1].Value);

    /// <summary>Whether one command of a RUN can be taken without changing the others.</summary>
    public bool IsPlainChain =>
        Body is ""
        && Words.All(word => !word.IsOperator || word.Source is "&&" or ";")
        && !Words.Any(word => ScriptWords.Contains(word.Source))
        && !Commands().Exists(command => command[0].Source is ".");

    /// <summary>What an ENV or ARG sets. Without <c>=</c>, that is only the first word.</summary>
    public IEnumerable<string> Variables
    {
        get
        {
            if (Keyword is not ("ENV" or "ARG") || Words is [])
            {
                return [];
            }

            var names = Words.Select(word => word.Value.Split('=')[0]);
            return Words[0].Value.Contains('=') ? names : names.Take(1);
        }
    }

    private bool IsFromOtherImage =>
        Flags.Any(flag => flag.Value.StartsWith("--from", StringComparison.Ordinal));

    public bool Mentions(string value) => Words.Any(word => word.Value == value);

    /// <summary>Whether it copies a file: by name, by wildcard, or with a folder.</summary>
    public bool Copies(string path) =>
        Sources.Any(source =>
            source.AsPath is ""
            || Wildcard.IsMatch(source.AsPath, path)
            || Wildcard.IsMatch(source.AsPath + "/*", path)
        );

    /// <summary>The simple commands of a RUN. Empty for any other instruction.</summary>
    public List<List<Word>> Commands()
    {
        var commands = new List<List<Word>> { new() };
        foreach (var word in Keyword == "RUN" ? Words : [])
        {
            if (word.IsOperator)
            {
                commands.Add([]);
            }
            else if (commands[^1].Count > 0 || !LeadingWords.Contains(word.Source))
            {
                commands[^1].Add(word);
            }
        }

        return commands.FindAll(command => command.Count > 0);
    }

    /// <summary>A path as an absolute one in the image, without a trailing slash.</summary>
    public string Resolve(string path)
    {
        var absolute = path is ['/' or '$', ..] ? path : $"{Folder}/{path}";
        var segments = new Stack<string>();
        foreach (var segment in absolute.Split('/'))
        {
            if (segment is "..")
            {
                segments.TryPop(out _);
            }
            else if (segment is not ("" or "."))
            {
                segments.Push(segment);
            }
        }

        return "/" + string.Join('/', segments.Reverse());
    }
}
