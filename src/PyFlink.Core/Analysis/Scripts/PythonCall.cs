using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Analysis.Scripts;

/// <summary>A call of a function or method.</summary>
/// <param name="Index">Where its name stands among the statement's tokens.</param>
internal sealed record PythonCall(Site Site, int Index)
{
    /// <summary>Far more than any call that a check can make sense of. It keeps deeply nested calls from taking quadratic time.</summary>
    private const int MaximumTokens = 2000;

    public PythonStatement Statement => Site.Statement!;

    public string Name => Statement.Tokens[Index].Text;

    public bool IsMethod => Statement.Has(Index - 1, ".");

    /// <summary>The index of the token after the closing bracket.</summary>
    public int End => Index + 3 + Inside.Count;

    public List<Token> Inside => field ??= ReadInside();

    /// <summary>An argument by its position or its keyword. Null when the call has none.</summary>
    public List<Token>? Argument(int position, string keyword = "")
    {
        var arguments = Inside.SplitAt(",");
        return arguments
            .Find(argument => argument is [var name, { Text: "=" }, ..] && name.Is(keyword))
            ?[2..]
            ?? (
                position < arguments.Count
                && arguments[position] is [_, ..] and not [_, { Text: "=" }, ..]
                    ? arguments[position]
                    : null
            );
    }

    /// <summary>An argument's text, if the script alone settles it.</summary>
    public string? Text(int position, string keyword = "") =>
        Site.Script.TextOf(Argument(position, keyword));

    private List<Token> ReadInside()
    {
        var inside = new List<Token>();
        for (
            int i = Index + 2, depth = 1;
            i < Statement.Tokens.Count && inside.Count < MaximumTokens;
            i++
        )
        {
            if ((depth += Statement.Tokens[i].BracketChange) == 0)
            {
                break;
            }

            inside.Add(Statement.Tokens[i]);
        }

        return inside;
    }
}
