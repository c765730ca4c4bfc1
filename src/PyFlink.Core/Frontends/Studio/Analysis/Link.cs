using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Frontends.Studio.Analysis;

/// <summary>
/// One name or string in a chain such as <c>st_env.from_path("a").execute()</c>. A variable
/// continues the chain last assigned to it, so <see cref="Receiver"/> leads to a value's origin.
/// </summary>
internal sealed class Link(Token token, Link? receiver)
{
    private readonly Link? _root = receiver?.Root;

    public Token Token => token;

    public Link? Receiver { get; } = receiver;

    public Link Root => _root ?? this;

    /// <summary>The name, or an empty string for a string literal.</summary>
    public string Name => Token.Kind == TokenKind.String ? "" : Token.Value;

    /// <summary>Whether it follows a dot.</summary>
    public bool IsMember { get; init; }

    /// <summary>Whether Zeppelin or an import must supply it, as the note has not yet.</summary>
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

    /// <summary>The string that begins its first argument, in place or assigned earlier.</summary>
    public Token? StringArgument =>
        FirstArgument?.Root.Token is { Kind: TokenKind.String } literal ? literal : null;

    /// <summary>In lower case and without underscores, so alike in Python and Scala.</summary>
    public string Method => IsMember ? Name.Replace("_", "").ToLowerInvariant() : "";
}
