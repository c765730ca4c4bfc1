using System.Text;
using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Analysis.Scripts;

/// <summary>
/// Python literals that stand side by side or are joined by <c>+</c>, as one text. Whatever is
/// computed in between becomes <c>{}</c>.
/// </summary>
internal sealed class PythonText
{
    private const int LongestOperand = 40;

    private readonly StringBuilder _text = new();
    private readonly List<Token> _literals = [];
    private readonly List<int> _starts = [];

    public static List<PythonText> ReadAll(PythonStatement statement)
    {
        var texts = new List<PythonText>();
        for (var i = 0; i < statement.Tokens.Count; i++)
        {
            if (statement.Tokens[i].Kind == TokenKind.String)
            {
                texts.Add(new());
                i = texts[^1].Read(statement, i);
            }
        }

        return texts;
    }

    /// <summary>The source line of a character of the text.</summary>
    public int LineAt(int offset)
    {
        var found = _starts.BinarySearch(offset);
        var index = found >= 0 ? found : ~found - 1;
        return _literals[index].LineAt(offset - _starts[index]);
    }

    public override string ToString() => _text.ToString();

    /// <summary>
    /// The index of the literal that continues the text after the one at an index, or -1.
    /// </summary>
    private static int NextLiteral(PythonStatement statement, int index)
    {
        if (!statement.Has(index + 1, "+"))
        {
            return statement.TokenAt(index + 1)?.Kind == TokenKind.String ? index + 1 : -1;
        }

        var depth = 0;
        for (var i = index + 2; i < Math.Min(index + LongestOperand, statement.Tokens.Count); i++)
        {
            var token = statement.Tokens[i];
            depth += token.BracketChange;
            if (depth < 0 || (depth == 0 && (token.Is(",") || token.Is(":") || token.Is("if"))))
            {
                break;
            }

            if (depth == 0 && token.Kind == TokenKind.String && statement.Has(i - 1, "+"))
            {
                return i;
            }
        }

        return -1;
    }

    /// <returns>The index of the last literal.</returns>
    private int Read(PythonStatement statement, int index)
    {
        Append(statement.Tokens[index]);
        for (
            var next = NextLiteral(statement, index);
            next >= 0;
            next = NextLiteral(statement, index)
        )
        {
            _text.Append(next > index + 2 ? "{}" : "");
            Append(statement.Tokens[next]);
            index = next;
        }

        return index;
    }

    /// <summary>
    /// A quote in an f-string's field is Python's, and must not end SQL's literal.
    /// </summary>
    private void Append(Token literal)
    {
        _literals.Add(literal);
        _starts.Add(_text.Length);
        var depth = 0;
        foreach (var character in literal.Value)
        {
            if (literal.IsComputed && character is '{' or '}')
            {
                depth = character == '{' ? depth + 1 : Math.Max(0, depth - 1);
            }

            _text.Append(depth > 0 && character is '\'' or '"' ? '_' : character);
        }
    }
}
