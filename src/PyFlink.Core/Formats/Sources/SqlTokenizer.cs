namespace PyFlink.Core.Formats.Sources;

/// <summary>
/// Cuts Flink SQL into tokens. Any text is accepted: a literal or comment that never ends becomes
/// an <see cref="TokenKind.Invalid"/> token. A hint is code, between the operators <c>/*+</c> and
/// <c>*/</c>.
/// </summary>
internal static class SqlTokenizer
{
    private static readonly string[] LongOperators = "/*+ */ <> <= >= != || => ->".Split(' ');

    public static List<Token> Tokenize(string text)
    {
        var scanner = new Scanner(text);
        var tokens = new List<Token>();
        scanner.TakeWhile(char.IsWhiteSpace);
        while (!scanner.AtEnd)
        {
            tokens.Add(Read(scanner, scanner.Start()));
            scanner.TakeWhile(char.IsWhiteSpace);
        }

        return tokens;
    }

    private static Token Read(Scanner scanner, Token start)
    {
        if (scanner.Current is '\'' or '`' or '"')
        {
            return ReadQuoted(scanner, start);
        }

        // SET takes a value without quotes, and the slashes of a URL there begin no comment.
        if (scanner.Take("--") || (scanner.Peek(-1) is not (':' or '/') && scanner.Take("//")))
        {
            scanner.TakeRestOfLine();
            return scanner.Finish(start, TokenKind.Comment);
        }

        if (!scanner.Sees("/*+") && scanner.Take("/*"))
        {
            return ReadBlockComment(scanner, start);
        }

        if (scanner.TakeNumber())
        {
            return scanner.Finish(start, TokenKind.Number);
        }

        scanner.TakeWhile(next => Scanner.IsNamePart(next) || next == '$');
        if (scanner.Offset > start.Offset)
        {
            return scanner.Finish(start, TokenKind.Name);
        }

        // In "a */* why */ b" the star multiplies.
        scanner.TakeOperator(scanner.Sees("*/*") ? [] : LongOperators);
        return scanner.Finish(start, TokenKind.Operator);
    }

    private static Token ReadBlockComment(Scanner scanner, Token start)
    {
        while (!scanner.Take("*/"))
        {
            if (scanner.AtEnd)
            {
                return scanner.Fail(start, "The comment is never closed.");
            }

            scanner.Take();
        }

        return scanner.Finish(start, TokenKind.Comment);
    }

    /// <summary>The only escape is a doubled quote: a backslash is text.</summary>
    private static Token ReadQuoted(Scanner scanner, Token start)
    {
        var quote = scanner.Current.ToString();
        while (scanner.Take(quote))
        {
            scanner.TakeWhile(next => next != quote[0]);
            if (!scanner.Take(quote))
            {
                return scanner.Fail(start, $"The quote {quote} is never closed.");
            }
        }

        var token = scanner.Finish(start, quote == "'" ? TokenKind.String : TokenKind.QuotedName);
        return token with { Value = token.Text[1..^1].Replace(quote + quote, quote) };
    }
}
