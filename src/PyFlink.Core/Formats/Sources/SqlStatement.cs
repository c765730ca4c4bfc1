namespace PyFlink.Core.Formats.Sources;

/// <summary>One statement of a SQL script.</summary>
/// <param name="Text">From its first token to its last, with the comments between.</param>
/// <param name="Tokens">Never empty. There are no comments, and no closing semicolon.</param>
internal sealed record SqlStatement(string Text, IReadOnlyList<Token> Tokens)
{
    public int Line => Tokens[0].Line;

    /// <summary>Splits at each semicolon that is code. Empty statements vanish.</summary>
    public static List<SqlStatement> Split(string script)
    {
        var statements = new List<SqlStatement>();
        var tokens = new List<Token>();
        foreach (var token in SqlTokenizer.Tokenize(script))
        {
            if (token.Is(";"))
            {
                EndStatement();
            }
            else if (token.Kind != TokenKind.Comment)
            {
                tokens.Add(token);
            }
        }

        EndStatement();
        return statements;

        void EndStatement()
        {
            if (tokens.Count > 0)
            {
                statements.Add(new(script[tokens[0].Offset..tokens[^1].End], tokens));
                tokens = [];
            }
        }
    }

    /// <summary>Whether these keywords, in any letter case, start at a token.</summary>
    public bool HasAt(int index, params string[] keywords)
    {
        for (var i = 0; i < keywords.Length; i++)
        {
            var at = index + i;
            if (at < 0 || at >= Tokens.Count || !Tokens[at].IsKeyword(keywords[i]))
            {
                return false;
            }
        }

        return true;
    }

    public bool StartsWith(params string[] keywords) => HasAt(0, keywords);

    /// <summary>The statement without its first tokens. At least one must remain.</summary>
    public SqlStatement Skip(int count) =>
        new(Text[(Tokens[count].Offset - Tokens[0].Offset)..], [.. Tokens.Skip(count)]);
}
