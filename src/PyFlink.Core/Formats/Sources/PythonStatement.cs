namespace PyFlink.Core.Formats.Sources;

/// <summary>A simple statement, or the header of a compound one, such as <c>try:</c>.</summary>
internal sealed class PythonStatement
{
    private readonly List<Token> _tokens = [];

    private PythonStatement(PythonStatement? parent) => Parent = parent;

    /// <summary>Never empty. No comments, line ends or semicolons; a header has a colon.</summary>
    public IReadOnlyList<Token> Tokens => _tokens;

    /// <summary>The header whose block this statement is in, or null at the top level.</summary>
    public PythonStatement? Parent { get; }

    /// <summary>The next in the same block. After <c>try:</c> come its <c>except</c>s.</summary>
    public PythonStatement? Next { get; private set; }

    public bool IsHeader { get; private set; }

    /// <summary>The text of the first token, such as <c>import</c> or <c>try</c>.</summary>
    public string Keyword => _tokens[0].Text;

    /// <summary>At every depth, in order. <c>try: import a; import b</c> gives three.</summary>
    public static List<PythonStatement> Parse(string text) => Parse(PythonTokenizer.Tokenize(text));

    public static List<PythonStatement> Parse(IReadOnlyList<Token> tokens)
    {
        var parser = new Parser();
        foreach (var token in tokens)
        {
            parser.Add(token);
        }

        return parser.Statements;
    }

    /// <summary>The headers around this statement, innermost first.</summary>
    public IEnumerable<PythonStatement> Ancestors()
    {
        for (var header = Parent; header is not null; header = header.Parent)
        {
            yield return header;
        }
    }

    private sealed class Block(PythonStatement? header)
    {
        public PythonStatement? Header => header;

        public PythonStatement? Last { get; set; }
    }

    private sealed class Parser
    {
        private readonly List<Block> _blocks = [new(null)];
        private Block? _sameLineBlock;
        private PythonStatement? _current;
        private int _brackets;
        private int _lambdas;

        public List<PythonStatement> Statements { get; } = [];

        public void Add(Token token)
        {
            switch (token.Kind)
            {
                case TokenKind.Comment:
                    break;
                case TokenKind.Indent:
                    var last = _blocks[^1].Last;
                    _blocks.Add(last is { IsHeader: true } ? new(last) : _blocks[^1]);
                    break;
                case TokenKind.Dedent:
                    _blocks.RemoveAt(_blocks.Count - 1);
                    break;
                case TokenKind.Newline:
                    _current = null;
                    _sameLineBlock = null;
                    break;
                case TokenKind.Operator when token.Text == ";":
                    _current = null;
                    break;
                default:
                    _current ??= Begin();
                    Extend(_current, token);
                    break;
            }
        }

        private static bool CanBeHeader(PythonStatement statement) =>
            statement.Keyword switch
            {
                "if" or "elif" or "else" or "for" or "while" => true,
                "try" or "except" or "finally" or "with" => true,
                "def" or "class" or "async" => true,

                // These are also plain names, as in "match: Match = ...".
                "match" or "case" => statement._tokens.Count > 2
                    && statement._tokens[1].Text is not ("." or "="),
                _ => false,
            };

        private PythonStatement Begin()
        {
            var block = _sameLineBlock ?? _blocks[^1];
            var statement = new PythonStatement(block.Header);
            block.Last?.Next = statement;
            block.Last = statement;
            Statements.Add(statement);
            _brackets = 0;
            _lambdas = 0;
            return statement;
        }

        private void Extend(PythonStatement statement, Token token)
        {
            statement._tokens.Add(token);
            _brackets += token.BracketChange;
            if (_brackets == 0 && token.Is("lambda"))
            {
                _lambdas++;
            }
            else if (_brackets == 0 && token.Is(":"))
            {
                // Each lambda takes a colon, and only the first one left can end a header.
                var isFirstFreeColon = _lambdas == 0;
                _lambdas--;
                if (isFirstFreeColon && _sameLineBlock is null && CanBeHeader(statement))
                {
                    statement.IsHeader = true;
                    _current = null;
                    _sameLineBlock = new(statement);
                }
            }
        }
    }
}
