using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Frontends.Studio.Analysis;

namespace PyFlink.Core.Frontends.Studio.Rules;

/// <summary>Studio keeps tables in Glue from one run to the next. An application starts with an empty catalog.</summary>
internal sealed class TableRule
{
    private const string Table = "table",
        Database = "database",
        Catalog = "catalog";

    private readonly Dictionary<string, HashSet<string>> _created = new()
    {
        [Table] = [],
        [Database] = ["default_database"],
        [Catalog] = ["default_catalog"],
    };

    private readonly HashSet<string> _reported = [];
    private readonly List<Diagnostic> _found = [];

    /// <summary>Whether any name may exist: the code has computed one, or has turned to a catalog of its own.</summary>
    private bool _open;

    public static IEnumerable<Diagnostic> Check(ParsedNote note)
    {
        var rule = new TableRule();
        foreach (var section in note.Sections)
        {
            if (section is SqlSection sql)
            {
                foreach (
                    var statement in sql
                        .Commands.Where(command => command.Kind != SqlKind.Display)
                        .Select(command => command.Statement)
                )
                {
                    rule.ReadUses(statement, sql.At);
                    rule.ReadCreation(statement);
                }
            }
            else
            {
                rule.Read((CodeSection)section);
            }
        }

        return rule._found;
    }

    private static string? KindAt(SqlStatement statement, int index) =>
        statement.HasAt(index, "TABLE") || statement.HasAt(index, "VIEW") ? Table
        : statement.HasAt(index, "DATABASE") ? Database
        : statement.HasAt(index, "CATALOG") ? Catalog
        : null;

    private static SqlName? NameIn(Token? literal) =>
        literal is null ? null : SqlName.At(SqlTokenizer.Tokenize(literal.Value), 0);

    /// <summary>Functions run in an order of their own, so all that a paragraph creates counts before anything that it uses.</summary>
    private void Read(CodeSection section)
    {
        foreach (var link in section.Links)
        {
            if (link.Token.Kind == TokenKind.String)
            {
                ParsedNote.SqlIn(link.Token).ForEach(command => ReadCreation(command.Statement));
            }
            else if (
                link.Method
                is "createtemporaryview"
                    or "createtemporarytable"
                    or "createtable"
                    or "createview"
                    or "registertable"
                    or "registertablesource"
                    or "registertablesink"
                    or "registerdatastream"
                    or "registercatalog"
                    or "createcatalog"
            )
            {
                // A stream's own method takes the environment first.
                var literal = link.StringArgument
                    ?? link.Arguments.Take(4)
                        .FirstOrDefault(token => token.Kind == TokenKind.String);
                Create(
                    link.Method.EndsWith(Catalog, StringComparison.Ordinal) ? Catalog : Table,
                    NameIn(literal)
                );
            }

            // SQL that is read from a file or made by a module may create anything.
            _open |=
                link.Method == "usecatalog"
                || (link.Method == "executesql" && link.StringArgument is null);
        }

        foreach (
            var (link, literal) in section
                .Links.Where(link => link.StringArgument is not null)
                .Select(link => (link, link.StringArgument!))
        )
        {
            if (link.Method is "executesql" or "sqlquery" or "sqlupdate" or "addinsertsql")
            {
                // A literal that is kept in a variable may stand in another paragraph.
                var inPlace = ReferenceEquals(link.FirstArgument!.Token, literal);
                ParsedNote
                    .SqlIn(literal)
                    .ForEach(command =>
                        ReadUses(command.Statement, token =>
                            section.Paragraph.At(
                                inPlace ? literal.LineAt(token.Offset) : link.Token.Line
                            )
                        )
                    );
            }
            else if (
                link.Method is "frompath" or "executeinsert" or "insertinto" or "addinsert"
                || (link.Method is "from" or "scan" && link.IsFlink())
            )
            {
                Use(Table, NameIn(literal), _ => section.At(link.Token));
            }
        }
    }

    private void ReadCreation(SqlStatement statement)
    {
        var at =
            statement.StartsWith("CREATE", "OR", "REPLACE") ? 3
            : statement.StartsWith("CREATE", "TEMPORARY") ? 2
            : 1;
        if (statement.StartsWith("CREATE") && KindAt(statement, at) is { } kind)
        {
            Create(
                kind,
                SqlName.At(
                    statement.Tokens,
                    statement.HasAt(at + 1, "IF", "NOT", "EXISTS") ? at + 4 : at + 1
                )
            );
        }
        else if (
            statement.StartsWith("ALTER")
            && statement.HasAt(statement.Tokens.Count - 3, "RENAME", "TO")
        )
        {
            Create(Table, SqlName.At(statement.Tokens, statement.Tokens.Count - 1));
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
            _open |=
                name is null
                || (IsOwnCatalog(name.Parts[0]) && (isCatalog || name.Parts.Count > 1));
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
        if (
            name is null
            || _open
            || (name.Parts.Count > 1 && IsOwnCatalog(name.Parts[0]))
            || _created[kind].Contains(name.Last)
            || !_reported.Add($"{kind} {name}")
        )
        {
            return;
        }

        // Glue ignores letter case, and Flink's own catalog does not.
        var near = _created[kind]
            .FirstOrDefault(other => other.Equals(name.Last, StringComparison.OrdinalIgnoreCase));
        _found.Add(
            Problems.TableNotCreated.In(
                originOf(name.Start),
                $"The {kind} '{name}' is used, and the note has not created it. Studio may have it in Glue, but the application will not.",
                near is not null
                    ? $"Write '{near}', in the letter case that it was created with."
                    : fix ?? "Add its CREATE statement above this line."
            )
        );
    }
}
