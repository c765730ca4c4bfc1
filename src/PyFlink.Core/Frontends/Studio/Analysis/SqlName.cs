using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Frontends.Studio.Analysis;

/// <summary>The name of a table, database or catalog, with one part or several.</summary>
/// <param name="Start">Its first token.</param>
internal sealed record SqlName(IReadOnlyList<string> Parts, Token Start)
{
    public string Last => Parts[^1];

    /// <summary>The name that begins at a token. Null if code fills in part of it.</summary>
    public static SqlName? At(IReadOnlyList<Token> tokens, int index)
    {
        var parts = new List<string>();
        for (var at = index; at >= 0 && at < tokens.Count; at += 2)
        {
            var part = tokens[at];
            var next = tokens.ElementAtOrDefault(at + 1);
            var isFilledIn =
                part.Value.AsSpan().ContainsAny("{%$")
                || (next is { Text: "{" or "%" } && next.Offset == part.End);
            if (isFilledIn || part.Kind is not (TokenKind.Name or TokenKind.QuotedName))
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
