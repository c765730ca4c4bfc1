using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Frontends.Studio.Analysis;

/// <summary>Reads the chains of a note's statements, in order, and remembers which was last assigned to each variable.</summary>
internal sealed class ChainReader
{
    private readonly Dictionary<string, Link> _assigned = [];

    /// <summary>Each token, then the code of its fields.</summary>
    public static IEnumerable<Token> Flatten(IEnumerable<Token> tokens) =>
        tokens
            .Where(token => token.Kind != TokenKind.Comment)
            .SelectMany(token => Flatten(token.Embedded).Prepend(token));

    /// <param name="isFree">Whether the name at an index is one that the note has not defined.</param>
    public CodeStatement Read(
        Token[] tokens,
        Func<int, bool> isFree,
        Func<int, Surroundings> surroundingsAt
    )
    {
        var closers = Brackets.Match(tokens);
        var (links, starts, calls) = (
            new List<Link>(),
            new Link?[tokens.Length],
            new Dictionary<Link, int>()
        );
        var taken = new bool[tokens.Length];
        for (var start = 0; start < tokens.Length; start++)
        {
            if (
                taken[start]
                || tokens[start].Kind
                    is not (TokenKind.Name or TokenKind.QuotedName or TokenKind.String)
            )
            {
                continue;
            }

            Link? last = null;
            for (var at = start; at >= 0; )
            {
                var end = at + 1;
                while (end < tokens.Length && closers[end] > end)
                {
                    end = closers[end] + 1;
                }

                var isMember = at > 0 && tokens[at - 1].Is(".");
                var link = new Link(
                    tokens[at],
                    isMember ? last : _assigned.GetValueOrDefault(tokens[at].Text)
                )
                {
                    IsMember = isMember,
                    IsFree = !isMember && tokens[at].Kind == TokenKind.Name && isFree(at),
                    Surroundings = surroundingsAt(at),
                    Arguments = new(tokens, at + 1, end - at - 1),
                    Rest = new(tokens, end, tokens.Length - end),
                };
                last?.Next = link;
                links.Add(last = link);
                (taken[at], starts[at], calls[link]) = (true, link, at + 2);
                at = link.Rest
                    is [{ Text: "." }, { Kind: TokenKind.Name or TokenKind.QuotedName }, ..]
                    ? end + 1
                    : -1;
            }

            if (Target(tokens, start) is { } variable)
            {
                _assigned[variable] = last!;
            }
        }

        foreach (
            var (link, first) in calls.Where(call => call.Key.Arguments is [{ Text: "(" }, ..])
        )
        {
            // Past the name of an argument, as in execute_sql(stmt="...").
            link.FirstArgument = starts[
                link.Arguments is [_, _, { Text: "=" }, _, ..] ? first + 2 : first
            ];
        }

        return new(tokens, links);
    }

    /// <summary>The variable in <c>name = value</c> or <c>name: Type = value</c>, when the value starts here.</summary>
    private static string? Target(Token[] tokens, int start)
    {
        const int LongestType = 16;
        var sign = start > 1 && tokens[start - 1].Text is "(" or "new" ? start - 2 : start - 1;
        if (sign < 1 || !tokens[sign].Is("="))
        {
            return null;
        }

        for (var at = sign - 1; at >= Math.Max(0, sign - LongestType) && !tokens[at].Is("="); at--)
        {
            if (
                (at == 0 || tokens[at - 1].Text is "val" or "var")
                && (at == sign - 1 || tokens[at + 1].Is(":"))
            )
            {
                return tokens[at].Text;
            }
        }

        return null;
    }
}
