using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Frontends.Studio.Analysis;

/// <summary>Finds the tables and views that a SQL statement reads or fills.</summary>
internal static class TableReferences
{
    private static readonly HashSet<string> AfterFrom =
    [
        .. DataTable.Words("WHERE GROUP HAVING WINDOW QUALIFY ORDER LIMIT OFFSET FETCH"),
        .. DataTable.Words("UNION INTERSECT EXCEPT MINUS"),
    ];

    private static readonly string[] NoTables = ["LATERAL", "TABLE", "UNNEST", "VALUES", "SELECT"];

    private enum Clause
    {
        /// <summary>Not in a query, so FROM is as in EXTRACT(DAY FROM t).</summary>
        None,
        Select,
        From,
    }

    public static IEnumerable<SqlName> In(SqlStatement statement)
    {
        var tokens = statement.Tokens;
        var ownNames = new HashSet<string>();
        var outer = new Stack<Clause>();
        var clause = Clause.None;
        for (var i = 0; i < tokens.Count; i++)
        {
            var previous = i == 0 ? "" : tokens[i - 1].Text.ToUpperInvariant();
            var word = previous == "." ? "" : tokens[i].Text.ToUpperInvariant();
            if (tokens[i].BracketChange > 0 || word == "/*+")
            {
                outer.Push(clause);
                clause = Clause.None;
            }
            else if (tokens[i].BracketChange < 0 || word == "*/")
            {
                clause = outer.TryPop(out var resumed) ? resumed : Clause.None;
            }

            var isFrom = word == "FROM" && clause == Clause.Select && previous != "DISTINCT";
            if (isFrom || word == "SELECT" || AfterFrom.Contains(word))
            {
                clause = isFrom ? Clause.From : Clause.Select;
            }

            if (previous is "WITH" or "," && DefinesQuery(statement, i))
            {
                ownNames.Add(tokens[i].Value);
            }

            var precedesTable = word switch
            {
                "JOIN" => true,
                "," => clause == Clause.From,
                "INTO" or "OVERWRITE" => previous is "INSERT" or "UPSERT",
                "TABLE" => previous is "(" or "=>" or "," or "OVERWRITE" or "INTO",
                "LIKE" => clause == Clause.None
                    && outer.Count == 0
                    && statement.StartsWith("CREATE"),
                _ => isFrom,
            };
            var name = precedesTable ? SqlName.At(tokens, i + 1) : null;
            if (
                name is not null
                && !NoTables.Contains(name.Start.Text.ToUpperInvariant())
                && !ownNames.Contains(name.ToString())
            )
            {
                yield return name;
            }
        }
    }

    /// <summary>Whether <c>name AS (</c> or <c>name (columns) AS (</c> stands here.</summary>
    private static bool DefinesQuery(SqlStatement statement, int index)
    {
        var tokens = statement.Tokens;
        var at = index + 1;
        if (tokens.ElementAtOrDefault(at)?.Is("(") == true)
        {
            do
            {
                at++;
            } while (at < tokens.Count && tokens[at].BracketChange == 0);
            at++;
        }

        return statement.HasAt(at, "AS") && tokens.ElementAtOrDefault(at + 1)?.Is("(") == true;
    }
}
