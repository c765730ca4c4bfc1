using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Frontends.Studio.Analysis;

internal enum SqlKind
{
    /// <summary>CREATE, DROP, USE and whatever else runs without a job.</summary>
    Definition,
    Set,
    Reset,
    Insert,

    /// <summary>A statement that is a job by itself, such as CREATE TABLE AS SELECT.</summary>
    Job,
    Query,

    /// <summary>SHOW, DESCRIBE and the like, which only fill the paragraph's output.</summary>
    Display,
    Unknown,
}

/// <summary>A SQL statement, and what running it comes to.</summary>
internal sealed record SqlCommand(SqlKind Kind, SqlStatement Statement)
{
    private static readonly string[][] InsertWrappers =
    [
        ["EXECUTE", "STATEMENT", "SET", "BEGIN"],
        ["STATEMENT", "SET", "BEGIN"],
        ["BEGIN", "STATEMENT", "SET"],
        ["END"],
    ];

    /// <summary>The option of a SET or RESET; null for a RESET of all.</summary>
    public string? Key { get; private init; }

    public string Value { get; private init; } = "";

    public string Verb => Statement.Tokens[0].Text.ToUpperInvariant();

    /// <summary>A statement set gives its INSERTs, since a paragraph's form one anyway.</summary>
    public static List<SqlCommand> Parse(string script) =>
        [.. SqlStatement.Split(script).Select(Unwrap).OfType<SqlStatement>().Select(Classify)];

    private static SqlStatement? Unwrap(SqlStatement statement)
    {
        var wrapper = statement.StartsWith("EXECUTE", "INSERT")
            ? 1
            : Array.Find(InsertWrappers, statement.StartsWith)?.Length ?? 0;
        return wrapper == statement.Tokens.Count ? null : statement.Skip(wrapper);
    }

    private static SqlCommand Classify(SqlStatement statement)
    {
        var hasOperands = statement.Tokens.Count > 1;
        var verb = statement.Tokens[0].Text.ToUpperInvariant();
        return verb switch
        {
            "SET" when hasOperands => ReadSetting(statement),
            "RESET" when hasOperands => new(SqlKind.Reset, statement)
            {
                Key = Unquote(statement.Skip(1).Text),
            },
            _ => new(KindOf(verb, statement), statement),
        };
    }

    private static SqlKind KindOf(string verb, SqlStatement statement) =>
        verb switch
        {
            "RESET" => SqlKind.Reset,
            "INSERT" or "UPSERT" => SqlKind.Insert,
            "SELECT" or "WITH" or "VALUES" or "TABLE" or "(" => SqlKind.Query,
            "SHOW" or "DESCRIBE" or "DESC" or "EXPLAIN" or "HELP" or "SET" => SqlKind.Display,
            "CREATE" or "REPLACE" when FillsTable(statement) => SqlKind.Job,
            "EXECUTE" when statement.HasAt(1, "PLAN") => SqlKind.Job,
            "COMPILE" when statement.HasAt(1, "AND") => SqlKind.Job,
            "CREATE" or "ALTER" or "DROP" or "USE" => SqlKind.Definition,
            "LOAD" or "UNLOAD" or "ADD" or "CALL" or "COMPILE" => SqlKind.Definition,
            _ => SqlKind.Unknown,
        };

    private static bool FillsTable(SqlStatement statement)
    {
        var depth = 0;
        var outermost = statement
            .Tokens.Where(token => (depth += token.BracketChange) == 0)
            .ToList();
        return outermost.Take(4).Any(token => token.IsKeyword("TABLE"))
            && outermost.Exists(token => token.IsKeyword("AS"));
    }

    /// <summary>Key and value may each be quoted or not.</summary>
    private static SqlCommand ReadSetting(SqlStatement statement)
    {
        var operands = statement.Skip(1);
        var sign = operands.Tokens.FirstOrDefault(token =>
            token.Kind == TokenKind.Operator && token.Text[0] == '='
        );
        var at = sign is null ? 0 : sign.Offset - operands.Tokens[0].Offset;
        return at == 0
            ? new(SqlKind.Unknown, statement)
            : new(SqlKind.Set, statement)
            {
                Key = Unquote(operands.Text[..at]),
                Value = Unquote(operands.Text[(at + 1)..]),
            };
    }

    private static string Unquote(string text) =>
        SqlStatement.Split(text)
            is [{ Tokens: [{ Kind: TokenKind.String or TokenKind.QuotedName } only] }]
            ? only.Value
            : text.Trim();
}
