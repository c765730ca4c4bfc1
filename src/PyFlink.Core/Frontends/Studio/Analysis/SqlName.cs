using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Frontends.Studio.Analysis;

/// <summary>The name of a table, database or catalog, as in <c>catalog.database.table</c>.</summary>
/// <param name="Start">Its first token.</param>
internal sealed record SqlName(IReadOnlyList<string> Parts, Token Start)
{
    public string Last => Parts[^1];

    /// <summary>The name that begins at a token; null when there is none, or when code fills in part of it.</summary>
    public static SqlName? At(IReadOnlyList<Token> tokens, int index)
    {
        var parts = new List<string>();
        for (
            var at = index;
            tokens.ElementAtOrDefault(at) is { Kind: TokenKind.Name or TokenKind.QuotedName } part;
            at += 2
        )
        {
            var next = tokens.ElementAtOrDefault(at + 1);
            if (
                part.Value.AsSpan().ContainsAny("{%$")
                || (next is { Text: "{" or "%" } && next.Offset == part.End)
            )
            {
                return null;
            }

            parts.Add(part.Value);
            if (next?.Is(".") != true)
            {
                return new(parts, tokens[index]);
            }
        }

        return null;
    }

    public override string ToString() => string.Join('.', Parts);
}
