using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Analysis.Scripts;

/// <summary>One module or member that a script imports.</summary>
/// <param name="Module">Dotted. A relative one starts with its dots.</param>
internal sealed record PythonImport(Site Site, string Module)
{
    /// <summary>What <c>from</c> takes out of the module: a name, or <c>*</c>.</summary>
    public string? Member { get; init; }

    /// <summary>The name by which the script then knows it.</summary>
    public string? Bound { get; init; }

    /// <summary>Whether the script goes on when the module is missing.</summary>
    public bool IsGuarded { get; init; }

    /// <summary>
    /// For an import that stands in for a failed one: the <c>try</c> whose handler it is in.
    /// </summary>
    public PythonStatement? FallbackFor { get; init; }

    public bool IsRelative => Module.StartsWith('.');

    public string TopLevel => Module.Split('.')[0];

    public static List<PythonImport> ReadAll(Script script)
    {
        var imports = script
            .Statements.FindAll(Syntax.IsImport)
            .SelectMany(statement => Read(script.At(statement, statement.Tokens[0])))
            .ToList();
        foreach (var call in script.Calls("import_module", "__import__"))
        {
            if (call.Text(0, "name") is [not '.', ..] module)
            {
                imports.Add(new(call.Site, module));
            }
        }

        var guards = new ImportGuards(script.Statements);
        return imports.ConvertAll(import =>
            import with
            {
                IsGuarded = guards.Guards(import.Site.Statement!),
                FallbackFor = guards.FailedTry(import.Site.Statement!),
            }
        );
    }

    private static IEnumerable<PythonImport> Read(Site site)
    {
        var tokens = site.Statement!.Tokens;
        var keyword = site.Statement.IndexOutsideBrackets(token => token.Is("import"));
        if (keyword < 0)
        {
            yield break;
        }

        var source = Join(tokens.Take(keyword).Skip(1));
        var names = tokens.Skip(keyword + 1).Where(token => token.Text is not ("(" or ")"));
        foreach (var part in names.SplitAt(","))
        {
            var halves = part.SplitAt("as").ConvertAll(Join);
            if (halves[0].Length > 0)
            {
                var bound = halves.Count > 1 ? halves[1] : halves[0].Split('.')[0];
                yield return source.Length == 0
                    ? new(site, halves[0]) { Bound = bound }
                    : new(site, source) { Member = halves[0], Bound = bound };
            }
        }
    }

    private static string Join(IEnumerable<Token> tokens) =>
        string.Concat(tokens.Select(token => token.Text));
}
