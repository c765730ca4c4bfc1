namespace PyFlink.Core.Formats.Sources;

/// <summary>One statement of a SQL script.</summary>
/// <param name="Text">The source from its first token to its last, with the comments in between.</param>
/// <param name="Tokens">Never empty. There are no comments, and no closing semicolon.</param>
internal sealed record SqlStatement(string Text, IReadOnlyList<Token> Tokens)
{
    public int Line => Tokens[0].Line;

    /// <summary>Splits at each semicolon outside literals, quoted names and comments. Empty statements vanish.</summary>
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

    /// <summary>Whether the tokens from <paramref name="index"/> on are these keywords, in any letter case.</summary>
    public bool HasAt(int index, params string[] keywords)
    {
        for (var i = 0; i < keywords.Length; i++)
        {
            if (
                index + i < 0
                || index + i >= Tokens.Count
                || !Tokens[index + i].IsKeyword(keywords[i])
            )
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
