namespace PyFlink.Core.Formats.Sources;

/// <summary>One statement or definition at the top level of a Scala script.</summary>
/// <param name="Tokens">Never empty. There are no comments, and no closing semicolon.</param>
internal sealed record ScalaStatement(IReadOnlyList<Token> Tokens)
{
    private static readonly HashSet<string> Definers = Words("val var def type class object trait");

    private static readonly HashSet<string> Modifiers = Words(
        "abstract case final implicit lazy private protected sealed"
    );

    private static readonly HashSet<string> CannotEnd =
    [
        .. Definers,
        .. Modifiers,
        .. Words("catch do else extends finally import match new throw try with yield"),
    ];

    private static readonly HashSet<string> CannotBegin = Words(
        ". , = => : { catch else extends finally match with yield"
    );

    /// <summary>
    /// The index of <c>val</c>, <c>def</c>, <c>class</c> or the like, past annotations and
    /// modifiers; -1 in any other statement.
    /// </summary>
    public int DefinerIndex =>
        Tokens[0].Is("@") || Modifiers.Contains(Tokens[0].Text) || Definers.Contains(Tokens[0].Text)
            ? Tokens.ToList().FindIndex(token => Definers.Contains(token.Text))
            : -1;

    /// <summary>Splits at semicolons, and at line ends between two whole statements.</summary>
    public static List<ScalaStatement> Split(IEnumerable<Token> tokens)
    {
        var statements = new List<ScalaStatement>();
        List<Token>? current = null;
        var depth = 0;
        var inCondition = false;
        var annotated = false;
        foreach (var token in tokens.Where(token => token.Kind != TokenKind.Comment))
        {
            if (depth == 0 && token.Is(";"))
            {
                current = null;
                continue;
            }

            // The body of "if (...)" may begin on the next line, and so may what is annotated.
            var mayEnd = depth == 0 && !inCondition && !annotated;
            if (current is null || (mayEnd && Separates(current, token)))
            {
                current = [];
                statements.Add(new(current));
                annotated = token.Is("@");
            }

            if (depth == 0)
            {
                inCondition = token.BracketChange > 0 && AwaitsCondition(current);
            }

            annotated &= !Definers.Contains(token.Text);
            depth = Math.Max(0, depth + token.BracketChange);
            current.Add(token);
        }

        return statements;
    }

    private static bool AwaitsCondition(List<Token> statement) =>
        statement is [.., { Text: "if" or "for" or "while" }] && !statement[0].Is("do");

    private static bool Separates(List<Token> statement, Token next)
    {
        var last = statement[^1];
        var isOperator = last.Kind == TokenKind.Operator;
        var canEnd = isOperator ? last.BracketChange < 0 : !CannotEnd.Contains(last.Text);
        var endsDoLoop = next.Is("while") && statement[0].Is("do");
        var canBegin = !CannotBegin.Contains(next.Text) && !endsDoLoop;
        return canEnd && canBegin && next.Line > last.LineAt(int.MaxValue);
    }

    private static HashSet<string> Words(string words) => [.. words.Split(' ')];
}
