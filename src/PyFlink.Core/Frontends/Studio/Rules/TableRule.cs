using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Frontends.Studio.Analysis;

namespace PyFlink.Core.Frontends.Studio.Rules;

/// <summary>
/// Studio keeps tables in Glue from one run to the next. An application starts with an empty
/// catalog.
/// </summary>
internal sealed class TableRule : IRule<CheckedNote>
{
    private const string Table = "table";
    private const string Database = "database";
    private const string Catalog = "catalog";

    private static readonly string[] Creators =
    [
        "createtemporaryview",
        "createtemporarytable",
        "createtable",
        "createview",
        "registertable",
        "registertablesource",
        "registertablesink",
        "registerdatastream",
        "registercatalog",
        "createcatalog",
    ];

    private readonly Dictionary<string, HashSet<string>> _created = new()
    {
        [Table] = [],
        [Database] = ["default_database"],
        [Catalog] = ["default_catalog"],
    };

    private readonly HashSet<string> _reported = [];
    private readonly List<Diagnostic> _found = [];

    /// <summary>
    /// Whether any name may exist: the code has computed one, or has turned to a catalog of its
    /// own.
    /// </summary>
    private bool _open;

    public void Check(CheckedNote note)
    {
        foreach (var section in note.Parsed.Sections)
        {
            if (section is SqlSection sql)
            {
                foreach (var command in sql.Commands.Where(each => each.Kind != SqlKind.Display))
                {
                    ReadUses(command.Statement, sql.At);
                    ReadCreation(command.Statement);
                }
            }
            else if (section is CodeSection code)
            {
                // Functions run in an order of their own, so all that a paragraph creates counts
                // before anything that it uses.
                var links = code.Links.ToList();
                links.ForEach(ReadCreation);
                links.ForEach(link => ReadUses(code, link));
            }
        }

        _found.ForEach(note.Log.Report);
    }

    private static string? KindAt(SqlStatement statement, int index) =>
        statement.HasAt(index, "VIEW")
            ? Table
            : Array.Find([Table, Database, Catalog], kind => statement.HasAt(index, kind));

    private static SqlName? NameIn(Token? literal) =>
        literal is null ? null : SqlName.At(SqlTokenizer.Tokenize(literal.Value), 0);

    private void ReadCreation(Link link)
    {
        if (link.Token.Kind == TokenKind.String)
        {
            ParsedNote.SqlIn(link.Token).ForEach(command => ReadCreation(command.Statement));
        }
        else if (Creators.Contains(link.Method))
        {
            // A stream's own method takes the environment first.
            var literal = link.StringArgument
                ?? link.Arguments.Take(4).FirstOrDefault(token => token.Kind == TokenKind.String);
            var isCatalog = link.Method.EndsWith(Catalog, StringComparison.Ordinal);
            Create(isCatalog ? Catalog : Table, NameIn(literal));
        }

        // SQL that is read from a file or made by a module may create anything.
        var runsUnseenSql = link.Method == "executesql" && link.StringArgument is null;
        _open |= runsUnseenSql || link.Method == "usecatalog";
    }

    private void ReadUses(CodeSection section, Link link)
    {
        if (link.StringArgument is not { } literal)
        {
            return;
        }

        switch (link.Method)
        {
            case "executesql" or "sqlquery" or "sqlupdate" or "addinsertsql":
                // A literal that is kept in a variable may stand in another paragraph.
                var inPlace = ReferenceEquals(link.FirstArgument!.Token, literal);
                SourceOrigin OriginOf(Token token) =>
                    section.Paragraph.At(inPlace ? literal.LineAt(token.Offset) : link.Token.Line);
                ParsedNote.SqlIn(literal).ForEach(command => ReadUses(command.Statement, OriginOf));
                break;
            case "frompath" or "executeinsert" or "insertinto" or "addinsert":
            case "from" or "scan" when link.IsFlink():
                Use(Table, NameIn(literal), _ => section.At(link.Token));
                break;
        }
    }

    private void ReadCreation(SqlStatement statement)
    {
        var tokens = statement.Tokens;
        var at = statement.HasAt(1, "TEMPORARY") ? 2 : 1;
        if (statement.HasAt(1, "OR", "REPLACE"))
        {
            at = 3;
        }

        if (statement.StartsWith("CREATE") && KindAt(statement, at) is { } kind)
        {
            var isConditional = statement.HasAt(at + 1, "IF", "NOT", "EXISTS");
            Create(kind, SqlName.At(tokens, isConditional ? at + 4 : at + 1));
        }
        else if (statement.StartsWith("ALTER") && statement.HasAt(tokens.Count - 3, "RENAME", "TO"))
        {
            Create(Table, SqlName.At(tokens, tokens.Count - 1));
        }
    }

    private void Create(string kind, SqlName? name)
    {
        _open |= name is null;
        _created[kind].Add(name?.Last ?? "");
    }

    private void ReadUses(SqlStatement statement, Func<Token, SourceOrigin> originOf)
    {
        var at = statement.HasAt(1, "TEMPORARY") ? 2 : 1;
        if (statement.StartsWith("USE") && !statement.HasAt(1, "MODULES"))
        {
            var isCatalog = statement.HasAt(1, "CATALOG");
            var name = SqlName.At(statement.Tokens, isCatalog ? 2 : 1);
            var namesCatalog = isCatalog || name?.Parts.Count > 1;
            _open |= name is null || (namesCatalog && IsOwnCatalog(name.Parts[0]));
            Use(isCatalog ? Catalog : Database, name, originOf);
        }
        else if (
            (statement.StartsWith("DROP") || statement.StartsWith("ALTER"))
            && KindAt(statement, at) is { } kind
            && !statement.HasAt(at + 1, "IF")
        )
        {
            var fix = statement.StartsWith("DROP") ? "Write IF EXISTS before its name." : null;
            Use(kind, SqlName.At(statement.Tokens, at + 1), originOf, fix);
        }

        foreach (var name in TableReferences.In(statement))
        {
            Use(Table, name, originOf);
        }
    }

    private bool IsOwnCatalog(string name) =>
        name != "default_catalog" && _created[Catalog].Contains(name);

    private void Use(
        string kind,
        SqlName? name,
        Func<Token, SourceOrigin> originOf,
        string? fix = null
    )
    {
        if (name is null || _open || _created[kind].Contains(name.Last))
        {
            return;
        }

        var isInOwnCatalog = name.Parts.Count > 1 && IsOwnCatalog(name.Parts[0]);
        if (isInOwnCatalog || !_reported.Add($"{kind} {name}"))
        {
            return;
        }

        // Glue ignores letter case, and Flink's own catalog does not.
        var near = _created[kind]
            .FirstOrDefault(other => other.Equals(name.Last, StringComparison.OrdinalIgnoreCase));
        _found.Add(
            Problems.TableNotCreated.In(
                originOf(name.Start),
                $"The {kind} '{name}' is used, and the note has not created it. "
                    + "Studio may have it in Glue, but the application will not.",
                near is not null
                    ? $"Write '{near}', in the letter case that it was created with."
                    : fix ?? "Add its CREATE statement above this line."
            )
        );
    }
}
