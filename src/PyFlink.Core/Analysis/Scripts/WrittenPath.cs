using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Analysis.Scripts;

/// <summary>The end of a path, as far as an expression spells it out.</summary>
/// <param name="Tail">With slashes.</param>
/// <param name="IsRelative">Whether that is all of it, so that the working folder counts.</param>
internal sealed record WrittenPath(string Tail, bool IsRelative)
{
    private const int LongestChain = 4;
    private const int LongestPath = 260;

    public string FileName => Tail[(Tail.LastIndexOf('/') + 1)..];

    /// <summary>Whether a name only puts a path together, and adds no folder of its own.</summary>
    public static bool IsBuilder(string name) =>
        name is "join" or "joinpath" or "with_name" or "Path" or "PurePath" or "str"
        || name is "abspath" or "realpath" or "normpath" or "resolve" or "absolute"
        || name is "getcwd" or "cwd";

    /// <returns>Null for an absolute path, and for what is no path or ends unknown.</returns>
    public static WrittenPath? Of(List<Token> expression, Script script)
    {
        var text = Spell(expression, script, LongestChain)?.Replace('\\', '/');
        if (text is null or ['/', ..] || text.Length > LongestPath || text.Contains('\n'))
        {
            return null;
        }

        var known = text[(text.LastIndexOf('}') + 1)..];
        var parts = known.Split('/').Where(part => part is not ("" or "."));
        var tail = string.Join('/', parts);
        return tail.Length == 0 || text.Contains(':') ? null : new(tail, known == text);
    }

    /// <summary>The path, with <c>{}</c> for each folder that is computed.</summary>
    private static string? Spell(List<Token> tokens, Script script, int chain)
    {
        // A deployment sets no variables of the user's, so the default holds.
        var asksEnvironment = tokens.Take(3).Any(token => token.Text is "environ" or "getenv");
        if (asksEnvironment && tokens is [.., { Text: "(" }, _, { Text: "," }, var fallback, _])
        {
            return fallback.IsPlainString() ? fallback.Value : null;
        }

        var text = "";
        for (var i = 0; i < tokens.Count && text.Length <= LongestPath; )
        {
            var token = tokens[i++];
            var next = tokens.ElementAtOrDefault(i)?.Text;
            if (token.Text is "if" or "or" or "for" or "lambda" or "%" or "==" or "[" or "{")
            {
                return null;
            }

            if (token.Kind == TokenKind.String)
            {
                text += token.Value;
            }
            else if (token.Text is "/" or "," or "joinpath" or "with_name")
            {
                text += "/";
            }
            else if (token.Text is "getcwd" or "cwd")
            {
                text += ".";
            }
            else if (token.Kind == TokenKind.Name && next is "(" or "[" && !IsBuilder(token.Text))
            {
                tokens.Enclosed(ref i);
                text += "{}";
            }
            else if (token.Kind == TokenKind.Name && next != "(" && !IsModule(token, next))
            {
                var isAttribute = i > 1 && tokens[i - 2].Is(".");
                var value = chain == 0 || isAttribute ? null : script.DefinitionOf(token.Text);
                text += (value is null ? null : Spell(value, script, chain - 1)) ?? "{}";
            }
        }

        return text;
    }

    private static bool IsModule(Token name, string? next) =>
        next == "." && name.Text is "os" or "path" or "pathlib" or "Path";
}
