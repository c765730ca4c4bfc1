namespace PyFlink.Core.Analysis.Scripts;

/// <summary>A call that is given a path, and may read the file.</summary>
/// <param name="Position">Of the argument. A path whose own method is called counts as 0.</param>
/// <param name="IsOpened">Whether the call is known to open the path just as it is.</param>
internal sealed record PathUse(PythonCall Call, WrittenPath Path, int Position, bool IsOpened)
{
    /// <summary>Calls that write a file, ask about it, do without it, or take mere text.</summary>
    private static readonly string[] NoReaders =
    [
        .. "print debug info warn warning error exception critical log exit".Split(' '),
        .. "exists isfile basename dirname splitext remove unlink touch glob".Split(' '),
        .. "startswith endswith replace split format get getenv setdefault append".Split(' '),
        .. "basicConfig load_dotenv dotenv_values find_dotenv add_argument option".Split(' '),
        .. "if elif while in not and or return assert with execute execute_async".Split(' '),
        .. "add_jars add_classpaths set_python_requirements add_python_file".Split(' '),
    ];

    private static readonly string[] WriterStarts = ["to_", "write", "save", "dump", "export"];
    private static readonly string[] WriterEnds = ["Handler", "Error", "Exception"];

    /// <summary>The modules whose <c>open</c> or <c>load</c> takes a path.</summary>
    private static readonly string[] Openers =
        "io codecs gzip bz2 lzma tarfile Image np numpy joblib torch".Split(' ');

    private static readonly string[] Readers = (
        "read_csv read_json read_parquet read_excel read_pickle read_table "
        + "loadtxt genfromtxt fileConfig ZipFile"
    ).Split(' ');

    public static List<PathUse> ReadAll(Script script)
    {
        var uses = new List<PathUse>();
        foreach (var call in script.Calls(MayRead).FindAll(call => call.Site.MayRun))
        {
            var isOfPath = call.IsMethod && call.Name is "read_text" or "read_bytes" or "open";
            if (isOfPath && !Opens(call) && WrittenPath.Of(call.Receiver, script) is { } own)
            {
                uses.AddRange(IsOutput(call, 0) ? [] : [new(call, own, 0, IsOpened: true)]);
            }
            else if (!IsOutput(call, 1))
            {
                uses.AddRange(InArguments(call));
            }
        }

        return [.. uses, .. InDefaults(script)];
    }

    /// <summary>Whether a call is known to open its first argument.</summary>
    public static bool Opens(PythonCall call) =>
        call.Name switch
        {
            "open" when !call.IsMethod => true,
            "open" or "load" => call.Receiver is [var module] && Openers.Contains(module.Text),
            "read" => IsOfConfigParser(call),
            _ => Readers.Contains(call.Name),
        };

    private static bool IsOfConfigParser(PythonCall call)
    {
        var made = call.Receiver is [var name] ? call.Site.Script.DefinitionOf(name.Text) : null;
        return (made ?? call.Receiver).Exists(token =>
            token.Text.EndsWith("ConfigParser", StringComparison.Ordinal)
        );
    }

    private static bool MayRead(string name) =>
        !WrittenPath.IsBuilder(name)
        && !NoReaders.Contains(name)
        && !Array.Exists(WriterStarts, start => name.StartsWith(start, StringComparison.Ordinal))
        && !Array.Exists(WriterEnds, end => name.EndsWith(end, StringComparison.Ordinal));

    private static bool IsOutput(PythonCall call, int position) =>
        call.Name is "open" or "ZipFile" && call.Text(position, "mode") is ['w' or 'a' or 'x', ..];

    /// <summary>A function that is called with no arguments is given its defaults.</summary>
    private static IEnumerable<PathUse> InDefaults(Script script)
    {
        bool TakesDefaults(string name) =>
            MayRead(name)
            && script.Calls(name).Exists(call => call.Site.MayRun && call.Inside is []);

        return script
            .Statements.Where(each =>
                each.Keyword == "def" && each.Tokens.Any(Syntax.IsPlainString)
            )
            .Where(header => TakesDefaults(header.Tokens[1].Text))
            .SelectMany(header => InArguments(new(script.At(header, header.Tokens[1]), 1)));
    }

    private static IEnumerable<PathUse> InArguments(PythonCall call)
    {
        var arguments = call.Inside.SplitAt(",");
        for (var i = 0; i < arguments.Count; i++)
        {
            var value = arguments[i].SplitAt("=")[^1];
            var isList = value is [{ Text: "[" }, .., { Text: "]" }];
            foreach (var item in isList ? value[1..^1].SplitAt(",") : [value])
            {
                if (WrittenPath.Of(item, call.Site.Script) is { } path)
                {
                    yield return new(call, path, i, i == 0 && !isList && Opens(call));
                }
            }
        }
    }
}
