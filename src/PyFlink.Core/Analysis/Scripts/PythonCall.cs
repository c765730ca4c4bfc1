using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Analysis.Scripts;

/// <summary>A call of a function or method.</summary>
/// <param name="Index">Where its name stands among the statement's tokens.</param>
internal sealed record PythonCall(Site Site, int Index)
{
    /// <summary>
    /// Far more than any call that a check can make sense of. It keeps deeply nested calls from
    /// taking quadratic time.
    /// </summary>
    private const int MaximumTokens = 2000;

    public PythonStatement Statement => Site.Statement!;

    public string Name => Statement.Tokens[Index].Text;

    public bool IsMethod => Statement.Has(Index - 1, ".");

    /// <summary>The index of the token after the closing bracket.</summary>
    public int End => Index + 3 + Inside.Count;

    public List<Token> Inside => field ??= ReadInside();

    /// <summary>The expression before a method's dot. Empty for a function.</summary>
    public List<Token> Receiver => field ??= ReadReceiver();

    /// <summary>An argument by its position or its keyword. Null when the call has none.</summary>
    public List<Token>? Argument(int position, string keyword = "")
    {
        var arguments = Inside.SplitAt(",");
        var named = arguments.Find(each =>
            each is [var name, { Text: "=" }, ..] && name.Is(keyword)
        );
        if (named is not null)
        {
            return named[2..];
        }

        var argument = arguments.ElementAtOrDefault(position);
        return argument is [] or [_, { Text: "=" }, ..] ? null : argument;
    }

    /// <summary>An argument's text, if the script alone settles it.</summary>
    public string? Text(int position, string keyword = "") =>
        Site.Script.TextOf(Argument(position, keyword));

    private List<Token> ReadReceiver()
    {
        var tokens = Statement.Tokens;
        var start = Index - 1;
        for (var depth = 0; IsMethod && start > 0 && Index - start < MaximumTokens; start--)
        {
            var before = tokens[start - 1];
            var isKeyword = before.Text is "with" or "in" or "return" or "if" or "else" or "not";
            var isLink = before.Kind != TokenKind.Operator ? !isKeyword : before.Is(".");
            if (depth == 0 && !isLink && before.BracketChange >= 0)
            {
                break;
            }

            depth += before.BracketChange;
        }

        return [.. tokens.Skip(start).Take(Index - 1 - start)];
    }

    private List<Token> ReadInside()
    {
        var inside = new List<Token>();
        var tokens = Statement.Tokens;
        var depth = 1;
        for (var i = Index + 2; i < tokens.Count && inside.Count < MaximumTokens; i++)
        {
            depth += tokens[i].BracketChange;
            if (depth == 0)
            {
                break;
            }

            inside.Add(tokens[i]);
        }

        return inside;
    }
}
