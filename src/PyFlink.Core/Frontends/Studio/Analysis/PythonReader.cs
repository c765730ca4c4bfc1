using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Frontends.Studio.Notes;

namespace PyFlink.Core.Frontends.Studio.Analysis;

/// <summary>Reads a note's Python paragraphs in order, and tracks the names they define.</summary>
internal sealed class PythonReader
{
    /// <summary>The magics that notes often call without <c>%</c>, as IPython allows.</summary>
    private static readonly string[] Automagics = DataTable.Words(
        "pip pip3 conda cd ls cat rm mkdir env run time timeit load_ext matplotlib"
    );

    private readonly ChainReader _chains = new();
    private readonly HashSet<string> _globals = [];
    private readonly Dictionary<PythonStatement, HashSet<string>> _locals = [];

    public CodeSection Read(Paragraph paragraph)
    {
        var tokens = WithAutomagics(PythonTokenizer.Tokenize(paragraph.Body), paragraph.Body);

        // What follows a cell magic such as %%sh is not Python.
        var cellMagic = tokens.FindIndex(token =>
            token is { Kind: TokenKind.Magic, Text: ['%', '%', ..] }
        );
        tokens = cellMagic < 0 ? tokens : tokens[..(cellMagic + 1)];
        if (Brackets.TooDeep(tokens) is { } tooDeep)
        {
            return new(paragraph, []) { Fault = tooDeep };
        }

        var statements = PythonStatement.Parse(tokens).Select(Read).ToList();
        return new(paragraph, statements) { Fault = FindFault(tokens) };
    }

    /// <summary>Makes one token of a line such as <c>pip install boto3</c>.</summary>
    private static List<Token> WithAutomagics(List<Token> tokens, string body)
    {
        var result = new List<Token>();
        for (var i = 0; i < tokens.Count; i++)
        {
            var token = tokens[i];
            if (Automagics.Contains(token.Text) && IsCommand(tokens, i))
            {
                i = tokens.FindIndex(i, each => each.Kind == TokenKind.Newline) - 1;
                var line = body[token.Offset..tokens[i + 1].Offset];
                token = new(TokenKind.Magic, line, token.Offset, token.Line, token.Column);
            }

            result.Add(token);
        }

        return result;
    }

    /// <summary>Whether a statement begins here with a name and then a value.</summary>
    private static bool IsCommand(List<Token> tokens, int at)
    {
        var next = tokens[at + 1];
        var isValue = next.Kind is TokenKind.Name or TokenKind.String or TokenKind.Number;
        if (!isValue || next.Text is "if" or "in" or "is" or "not" or "and" or "or")
        {
            return false;
        }

        var previous = tokens.FindLastIndex(at, each =>
            each.Offset < tokens[at].Offset && each.Kind != TokenKind.Comment
        );
        return previous < 0 || tokens[previous].Kind == TokenKind.Newline;
    }

    /// <summary>A wrong indent matters doubly here, as it could join two paragraphs.</summary>
    private static Token? FindFault(List<Token> tokens)
    {
        var code = tokens.FindAll(token => token.Kind != TokenKind.Comment);
        for (var i = 0; i < code.Count; i++)
        {
            var opensBlock = code[i].Kind == TokenKind.Newline && code[i - 1].Is(":");
            if (code[i].Kind == TokenKind.Invalid)
            {
                return code[i];
            }

            if (code[i].Is("print") && IsCommand(code, i))
            {
                return code[i].AsFault("This is Python 2: print needs parentheses.");
            }

            var isIndented = code.ElementAtOrDefault(i + 1)?.Kind == TokenKind.Indent;
            if (code[i].Kind == TokenKind.Newline && opensBlock != isIndented)
            {
                return opensBlock
                    ? code[i].AsFault("An indented block must follow.")
                    : code[i + 1].AsFault("The line is indented, and no block begins.");
            }
        }

        return null;
    }

    private static string? DefinedName(PythonStatement header) =>
        header.Tokens switch
        {
            [{ Text: "def" or "class" }, var name, ..] => name.Text,
            [{ Text: "async" }, { Text: "def" }, var name, ..] => name.Text,
            _ => null,
        };

    private static Surroundings SurroundingsOf(PythonStatement statement)
    {
        var headers = statement.Ancestors().ToList();
        var function = headers.Find(header =>
            header.Keyword != "class" && DefinedName(header) is not null
        );
        var frequencies = headers.TakeWhile(header => header != function).Select(FrequencyUnder);
        var name = function is null ? null : DefinedName(function);
        return new(name, frequencies.DefaultIfEmpty().Max());
    }

    private static Frequency FrequencyUnder(PythonStatement header) =>
        header.Keyword switch
        {
            "if" when !header.Tokens.Any(token => token.Is("__name__")) => Frequency.Perhaps,
            "for" or "while" => Frequency.Repeatedly,
            "elif" or "else" or "except" or "case" => Frequency.Instead,
            _ => Frequency.Once,
        };

    private CodeStatement Read(PythonStatement statement)
    {
        Token[] tokens = [.. ChainReader.Flatten(statement.Tokens)];
        var scopes = statement
            .Ancestors()
            .Where(_locals.ContainsKey)
            .Select(header => _locals[header])
            .Append(_globals)
            .ToList();
        var bindings = new PythonBindings(tokens);
        var surroundings = SurroundingsOf(statement);
        var read = _chains.Read(
            tokens,
            at => !bindings.IsNoUse(at) && !scopes.Exists(scope => scope.Contains(tokens[at].Text)),
            _ => surroundings
        );
        scopes[0].UnionWith(bindings.Assigned);
        if (DefinedName(statement) is not null)
        {
            _locals[statement] = bindings.Parameters;
        }

        return read;
    }
}
