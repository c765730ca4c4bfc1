namespace PyFlink.Core.Formats.Sources;

/// <summary>A simple statement, or the header of a compound one such as <c>try:</c> or <c>def f():</c>.</summary>
internal sealed class PythonStatement
{
    private readonly List<Token> _tokens = [];

    private PythonStatement(PythonStatement? parent) => Parent = parent;

    /// <summary>Never empty. There are no comments, line ends or semicolons; a header keeps its colon.</summary>
    public IReadOnlyList<Token> Tokens => _tokens;

    /// <summary>The header whose block this statement is in, or null at the top level.</summary>
    public PythonStatement? Parent { get; }

    /// <summary>The next statement of the same block. After <c>try:</c> come its <c>except</c> headers.</summary>
    public PythonStatement? Next { get; private set; }

    public bool IsHeader { get; private set; }

    /// <summary>The text of the first token, such as <c>import</c>, <c>from</c> or <c>try</c>.</summary>
    public string Keyword => _tokens[0].Text;

    /// <summary>All statements, at every depth, in source order. <c>try: import a; import b</c> gives three.</summary>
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
                    _blocks.Add(
                        _blocks[^1].Last is { IsHeader: true } header ? new(header) : _blocks[^1]
                    );
                    break;
                case TokenKind.Dedent:
                    _blocks.RemoveAt(_blocks.Count - 1);
                    break;
                case TokenKind.Newline:
                    (_current, _sameLineBlock) = (null, null);
                    break;
                case TokenKind.Operator when token.Text == ";":
                    _current = null;
                    break;
                default:
                    Extend(_current ??= Begin(), token);
                    break;
            }
        }

        /// <summary><c>match</c> and <c>case</c> are also plain names, as in <c>match: Match = ...</c>.</summary>
        private static bool CanBeHeader(PythonStatement statement) =>
            statement.Keyword switch
            {
                "if"
                or "elif"
                or "else"
                or "for"
                or "while"
                or "try"
                or "except"
                or "finally"
                or "with"
                or "def"
                or "class"
                or "async" => true,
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
            (_brackets, _lambdas) = (0, 0);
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
            else if (
                _brackets == 0
                && token.Is(":")
                && _lambdas-- == 0
                && _sameLineBlock is null
                && CanBeHeader(statement)
            )
            {
                statement.IsHeader = true;
                (_current, _sameLineBlock) = (null, new(statement));
            }
        }
    }
}
