using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Frontends.Studio.Analysis;

internal static class Brackets
{
    /// <summary>Python's own limit.</summary>
    public const int MaximumDepth = 200;

    public static Token AsFault(this Token token, string reason) =>
        token with
        {
            Kind = TokenKind.Invalid,
            Value = reason,
        };

    /// <summary>The index of each opening bracket's partner, and any other token's own.</summary>
    public static int[] Match(IReadOnlyList<Token> tokens)
    {
        var closers = Enumerable.Range(0, tokens.Count).ToArray();
        var open = new Stack<int>();
        for (var i = 0; i < tokens.Count; i++)
        {
            if (tokens[i].BracketChange > 0)
            {
                open.Push(i);
            }
            else if (tokens[i].BracketChange < 0 && open.TryPop(out var opener))
            {
                closers[opener] = i;
            }
        }

        return closers;
    }

    /// <summary>The first invalid token, or else the first bracket without a partner.</summary>
    public static Token? FindFault(IReadOnlyList<Token> tokens)
    {
        var closers = Match(tokens);
        var closed = closers.Where((closer, opener) => closer > opener).ToHashSet();
        var alone = tokens
            .Where((token, i) => token.BracketChange != 0 && closers[i] == i && !closed.Contains(i))
            .FirstOrDefault();
        var reason = alone?.BracketChange > 0 ? "is never closed" : "closes nothing";
        return tokens.FirstOrDefault(token => token.Kind == TokenKind.Invalid)
            ?? alone?.AsFault($"'{alone.Text}' {reason}.");
    }

    /// <summary>The first bracket or block beyond the limit. Such code is not analysed.</summary>
    public static Token? TooDeep(IEnumerable<Token> tokens)
    {
        var depth = 0;
        foreach (var token in ChainReader.Flatten(tokens))
        {
            depth = Math.Max(0, depth + Change(token));
            if (depth > MaximumDepth)
            {
                return token.AsFault($"The code nests more than {MaximumDepth} deep.");
            }
        }

        return null;

        static int Change(Token token) =>
            token.Kind switch
            {
                TokenKind.Indent => 1,
                TokenKind.Dedent => -1,
                _ => token.BracketChange,
            };
    }
}
