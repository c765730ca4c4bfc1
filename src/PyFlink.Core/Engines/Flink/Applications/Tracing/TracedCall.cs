using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Engines.Flink.Applications.Tracing;

/// <param name="Keyword">Null for one that is given by position.</param>
internal sealed record Argument(string? Keyword, Value Value);

/// <summary>A call of a method of PyFlink.</summary>
/// <param name="Callers">The calls of the user's functions that led to it, outermost first.</param>
internal sealed record TracedCall(
    Site Site,
    Value Receiver,
    string Name,
    List<Argument> Arguments,
    List<Site> Callers
)
{
    /// <summary>The statement that it executes, without comments. Empty when unknown.</summary>
    public List<Token> Sql =>
        field ??= SqlTokenizer
            .Tokenize(Name == "execute_sql" ? Text(0) : "")
            .FindAll(token => token.Kind != TokenKind.Comment);

    public bool StartsJob =>
        Receiver.Kind == ValueKind.Flink
        && (Name is "execute" or "execute_async" or "execute_insert" || Fetches || SqlStartsJob());

    /// <summary>Whether it starts a job and reads its rows, in one.</summary>
    public bool Fetches => Name is "execute_and_collect" or "to_pandas";

    public Value Result =>
        Name switch
        {
            _ when Fetches => Value.Unknown,
            _ when StartsJob => Value.Job,
            "get_job_client" => Receiver,
            "execute_sql" => Value.Unknown,
            _ => Receiver.Derived,
        };

    /// <summary>Whether only PyFlink is likely to have a method of this name.</summary>
    public static bool IsFlinksOwn(string name) =>
        name
            is "execute_sql"
                or "execute_insert"
                or "execute_and_collect"
                or "create_statement_set"
                or "add_jars"
                or "add_classpaths";

    public string Text(int position) =>
        Arguments.ElementAtOrDefault(position)?.Value.TextOrGap ?? Value.Gap;

    private bool SqlStartsJob() =>
        Sql.FirstOrDefault()?.Text.ToUpperInvariant() switch
        {
            "INSERT" or "SELECT" or "WITH" or "VALUES" or "EXECUTE" => true,
            "CREATE" or "REPLACE" => FillsNewTable(),
            _ => false,
        };

    /// <summary>With <c>IF NOT EXISTS</c>, the table may be there already.</summary>
    private bool FillsNewTable()
    {
        var start = Sql.Take(4).ToList();
        var select = Sql.FindIndex(token => token.IsKeyword("SELECT"));
        return start.Exists(token => token.IsKeyword("TABLE"))
            && !start.Exists(token => token.IsKeyword("IF") || token.IsKeyword("MATERIALIZED"))
            && select > 0
            && Sql[select - 1].IsKeyword("AS");
    }
}
