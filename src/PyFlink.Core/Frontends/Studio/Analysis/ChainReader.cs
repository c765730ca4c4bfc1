using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Frontends.Studio.Analysis;

/// <summary>Reads chains in order, and remembers the last assigned to each variable.</summary>
internal sealed class ChainReader
{
    private readonly Dictionary<string, Link> _assigned = [];

    /// <summary>Each token, then the code of its fields.</summary>
    public static IEnumerable<Token> Flatten(IEnumerable<Token> tokens) =>
        tokens
            .Where(token => token.Kind != TokenKind.Comment)
            .SelectMany(token => Flatten(token.Embedded).Prepend(token));

    /// <param name="isFree">Whether the note has not defined the name at an index.</param>
    public CodeStatement Read(
        Token[] tokens,
        Func<int, bool> isFree,
        Func<int, Surroundings> surroundingsAt
    )
    {
        var closers = Brackets.Match(tokens);
        var links = new OrderedDictionary<int, Link>();
        for (var start = 0; start < tokens.Length; start++)
        {
            var startsChain = IsName(tokens[start]) || tokens[start].Kind == TokenKind.String;
            if (!startsChain || links.ContainsKey(start))
            {
                continue;
            }

            var last = AddLink(start, null);
            while (last.Rest is [{ Text: "." }, var member, ..] && IsName(member))
            {
                last.Next = AddLink(last.Rest.Offset + 1, last);
                last = last.Next;
            }

            if (Target(tokens, start) is { } variable)
            {
                _assigned[variable] = last;
            }
        }

        foreach (var call in links.Values.Where(link => link.Arguments is [{ Text: "(" }, ..]))
        {
            // Past the name of an argument, as in execute_sql(stmt="...").
            var skipped = call.Arguments is [_, _, { Text: "=" }, _, ..] ? 3 : 1;
            call.FirstArgument = links.GetValueOrDefault(call.Arguments.Offset + skipped);
        }

        return new(tokens, [.. links.Values]);

        Link AddLink(int at, Link? previous)
        {
            var end = at + 1;
            while (end < tokens.Length && closers[end] > end)
            {
                end = closers[end] + 1;
            }

            var isMember = at > 0 && tokens[at - 1].Is(".");
            var receiver = isMember ? previous : _assigned.GetValueOrDefault(tokens[at].Text);
            var link = new Link(tokens[at], receiver)
            {
                IsMember = isMember,
                IsFree = !isMember && tokens[at].Kind == TokenKind.Name && isFree(at),
                Surroundings = surroundingsAt(at),
                Arguments = new(tokens, at + 1, end - at - 1),
                Rest = new(tokens, end, tokens.Length - end),
            };
            links[at] = link;
            return link;
        }
    }

    private static bool IsName(Token token) => token.Kind is TokenKind.Name or TokenKind.QuotedName;

    /// <summary>The variable of <c>name: Type = value</c>, when the value starts here.</summary>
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
            var isFirst = at == 0 || tokens[at - 1].Text is "val" or "var";
            if (isFirst && (at == sign - 1 || tokens[at + 1].Is(":")))
            {
                return tokens[at].Text;
            }
        }

        return null;
    }
}
