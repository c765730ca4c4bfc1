namespace PyFlink.Core.Formats.Sources;

internal enum TokenKind
{
    /// <summary>An identifier or a keyword.</summary>
    Name,

    /// <summary>An identifier in backticks or, in SQL, double quotes.</summary>
    QuotedName,
    Number,
    String,

    /// <summary>An operator or a punctuation mark.</summary>
    Operator,
    Comment,

    /// <summary>Python: the end of a logical line.</summary>
    Newline,
    Indent,
    Dedent,

    /// <summary>Python: an IPython <c>!command</c> or <c>%magic</c> line.</summary>
    Magic,

    /// <summary>What the language cannot read. The token's value says what is wrong.</summary>
    Invalid,
}

/// <summary>A piece of Python, SQL or Scala source. Lines and columns count from 1.</summary>
/// <param name="Text">The source, as written.</param>
internal sealed record Token(TokenKind Kind, string Text, int Offset, int Line, int Column)
{
    /// <summary>
    /// A string or quoted name without its quotes and escapes; replacement fields stay as written.
    /// Otherwise the text.
    /// </summary>
    public string Value { get; init; } = Text;

    /// <summary>The code in a string's replacement fields, each field with its braces.</summary>
    public IReadOnlyList<Token> Embedded { get; init; } = [];

    /// <summary>Whether part of the string's value is known only at run time.</summary>
    public bool IsComputed => Embedded.Count > 0;

    public int End => Offset + Text.Length;

    /// <summary>1 for an opening bracket of any shape, -1 for a closing one, else 0.</summary>
    public int BracketChange =>
        Kind switch
        {
            TokenKind.Operator when Text[0] is '(' or '[' or '{' => 1,
            TokenKind.Operator when Text[0] is ')' or ']' or '}' => -1,
            _ => 0,
        };

    /// <summary>Where in <see cref="Value"/> the second and later source lines begin.</summary>
    public IReadOnlyList<int> LineStarts { get; init; } = [];

    /// <summary>Whether this is the given name, keyword or operator, and no string.</summary>
    public bool Is(string text) => Kind is TokenKind.Name or TokenKind.Operator && Text == text;

    /// <summary>Whether this is the given SQL keyword, in any letter case.</summary>
    public bool IsKeyword(string keyword) =>
        Kind == TokenKind.Name && Text.Equals(keyword, StringComparison.OrdinalIgnoreCase);

    /// <summary>The source line of a character of a string's value, whatever its escapes.</summary>
    public int LineAt(int valueOffset)
    {
        var line = 0;
        while (line < LineStarts.Count && LineStarts[line] <= valueOffset)
        {
            line++;
        }

        return Line + line;
    }
}
