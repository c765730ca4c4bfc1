namespace PyFlink.Core.Formats.Sources;

/// <summary>One statement or definition at the top level of a Scala script.</summary>
/// <param name="Tokens">Never empty. There are no comments, and no closing semicolon.</param>
internal sealed record ScalaStatement(IReadOnlyList<Token> Tokens)
{
    private static readonly HashSet<string> Definers =
    [
        "val",
        "var",
        "def",
        "type",
        "class",
        "object",
        "trait",
    ];
    private static readonly HashSet<string> Modifiers =
    [
        "abstract",
        "case",
        "final",
        "implicit",
        "lazy",
        "private",
        "protected",
        "sealed",
    ];

    private static readonly HashSet<string> CannotEnd =
    [
        .. Definers,
        .. Modifiers,
        "catch",
        "do",
        "else",
        "extends",
        "finally",
        "import",
        "match",
        "new",
        "throw",
        "try",
        "with",
        "yield",
    ];

    private static readonly HashSet<string> CannotBegin =
    [
        ".",
        ",",
        "=",
        "=>",
        ":",
        "{",
        "catch",
        "else",
        "extends",
        "finally",
        "match",
        "with",
        "yield",
    ];

    /// <summary>
    /// The index of <c>val</c>, <c>def</c>, <c>class</c> or the like, past annotations and modifiers; -1 in any other statement.
    /// </summary>
    public int DefinerIndex =>
        Tokens[0].Is("@") || Modifiers.Contains(Tokens[0].Text) || Definers.Contains(Tokens[0].Text)
            ? Tokens.ToList().FindIndex(token => Definers.Contains(token.Text))
            : -1;

    /// <summary>Splits where the language does: at semicolons, and at line ends between two whole statements.</summary>
    public static List<ScalaStatement> Split(IEnumerable<Token> tokens)
    {
        var statements = new List<List<Token>>();
        List<Token>? current = null;
        var (depth, inCondition, annotated) = (0, false, false);
        foreach (var token in tokens.Where(token => token.Kind != TokenKind.Comment))
        {
            if (depth == 0 && token.Is(";"))
            {
                current = null;
                continue;
            }

            if (
                current is null
                || (depth == 0 && !inCondition && !annotated && Separates(current, token))
            )
            {
                statements.Add(current = []);
                annotated = token.Is("@");
            }

            // The body of "if (...)" may begin on the next line, and so may what an annotation annotates.
            inCondition =
                depth > 0
                    ? inCondition
                    : token.BracketChange > 0
                        && current is [.., { Text: "if" or "for" or "while" }]
                        && !current[0].Is("do");
            annotated &= !Definers.Contains(token.Text);
            depth = Math.Max(0, depth + token.BracketChange);
            current.Add(token);
        }

        return [.. statements.Select(each => new ScalaStatement(each))];
    }

    private static bool Separates(List<Token> statement, Token next)
    {
        var last = statement[^1];
        var canEnd =
            last.Kind == TokenKind.Operator
                ? last.BracketChange < 0
                : !CannotEnd.Contains(last.Text);
        return next.Line > last.LineAt(int.MaxValue)
            && canEnd
            && !CannotBegin.Contains(next.Text)
            && !(next.Is("while") && statement[0].Is("do"));
    }
}
