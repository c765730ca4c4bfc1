using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Frontends.Studio.Analysis;

/// <summary>
/// One name or string in a chain such as <c>st_env.from_path("a").execute()</c>. A variable continues the chain that was last
/// assigned to it, so following <see cref="Receiver"/> tells where a value came from.
/// </summary>
internal sealed class Link
{
    public Link(Token token, Link? receiver)
    {
        (Token, Receiver) = (token, receiver);
        Root = receiver?.Root ?? this;
    }

    public Token Token { get; }

    public Link? Receiver { get; }

    public Link Root { get; }

    /// <summary>The name, or an empty string for a string literal.</summary>
    public string Name => Token.Kind == TokenKind.String ? "" : Token.Value;

    /// <summary>Whether it follows a dot.</summary>
    public bool IsMember { get; init; }

    /// <summary>Whether it is a name that the note has not defined at that point, so that Zeppelin or an import must supply it.</summary>
    public bool IsFree { get; init; }

    public required Surroundings Surroundings { get; init; }

    /// <summary>The brackets that follow it, with all that is in them.</summary>
    public required ArraySegment<Token> Arguments { get; init; }

    /// <summary>The tokens after <see cref="Arguments"/>, to the end of the statement.</summary>
    public required ArraySegment<Token> Rest { get; init; }

    /// <summary>The member that follows it.</summary>
    public Link? Next { get; set; }

    /// <summary>The chain with which its first argument begins.</summary>
    public Link? FirstArgument { get; set; }

    /// <summary>The string with which its first argument begins, written in place or assigned earlier.</summary>
    public Token? StringArgument =>
        FirstArgument?.Root.Token is { Kind: TokenKind.String } literal ? literal : null;

    /// <summary>The name in lower case and without underscores, which is the same for a method in Python and in Scala.</summary>
    public string Method => IsMember ? Name.Replace("_", "").ToLowerInvariant() : "";
}
