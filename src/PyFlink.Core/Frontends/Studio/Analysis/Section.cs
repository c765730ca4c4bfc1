using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Frontends.Studio.Notes;

namespace PyFlink.Core.Frontends.Studio.Analysis;

/// <summary>A paragraph that the application runs, parsed.</summary>
internal abstract record Section(Paragraph Paragraph)
{
    /// <summary>The first slip of syntax, as an invalid token.</summary>
    public Token? Fault { get; init; }

    public SourceOrigin At(Token token) => Paragraph.At(token.Line);
}

internal sealed record SqlSection(Paragraph Paragraph, IReadOnlyList<SqlCommand> Commands)
    : Section(Paragraph)
{
    public SqlCommand? FirstInsert =>
        Commands.FirstOrDefault(command => command.Kind == SqlKind.Insert);

    public SourceOrigin At(SqlCommand command) => Paragraph.At(command.Statement.Line);
}

/// <summary>A Python or Scala paragraph.</summary>
internal sealed record CodeSection(Paragraph Paragraph, IReadOnlyList<CodeStatement> Statements)
    : Section(Paragraph)
{
    /// <summary>Every name and string, in the order in which their chains begin.</summary>
    public IEnumerable<Link> Links => Statements.SelectMany(statement => statement.Links);
}

/// <summary>How often code runs, each time that its function or paragraph does.</summary>
internal enum Frequency
{
    Once,
    Perhaps,
    Repeatedly,

    /// <summary>In place of an earlier branch.</summary>
    Instead,
}

/// <summary>Where a piece of code stands.</summary>
/// <param name="Function">The function whose body it is in, or null.</param>
internal sealed record Surroundings(string? Function, Frequency Frequency);

/// <param name="Tokens">Without comments. A string is followed by the code of its fields.</param>
internal sealed record CodeStatement(IReadOnlyList<Token> Tokens, IReadOnlyList<Link> Links)
{
    /// <summary>What a Scala statement defines; null in Python.</summary>
    public ScalaBindings? Scala { get; init; }

    public bool IsImport =>
        Tokens[0].Is("import") || (Tokens[0].Is("from") && Tokens.Any(token => token.Is("import")));
}
