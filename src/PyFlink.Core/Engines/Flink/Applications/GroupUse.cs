using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Engines.Flink.Applications;

internal sealed record KeyUse(string Value, Site Site);

/// <summary>A place where the code picks a group out of <c>application_properties.json</c>.</summary>
/// <param name="IsOptional">The code is ready for the group to be absent.</param>
/// <param name="Keys">Those that it then takes with <c>[ ]</c>, which fails when they are absent.</param>
internal sealed record GroupUse(string Id, Site Site, bool IsOptional, List<KeyUse> Keys)
{
    private const string IdMember = "PropertyGroupId";

    /// <summary>
    /// Knows three ways: a comparison of <c>PropertyGroupId</c> with a literal; the call of a function that compares it with a parameter,
    /// as AWS's <c>property_map</c> does; and a dictionary of all the groups.
    /// </summary>
    public static List<GroupUse> ReadAll(ApplicationCode code)
    {
        var uses = new List<GroupUse>();
        foreach (var script in code.Modules.Select(module => module.Script))
        {
            foreach (
                var statement in script.Statements.FindAll(statement =>
                    statement.HasString(IdMember)
                )
            )
            {
                uses.AddRange(
                    statement.Tokens.Any(token => token.Is("=="))
                        ? Compared(code, script, statement)
                        : Indexed(code, script, statement)
                );
            }
        }

        return uses.FindAll(use => use.Site.MayRun);
    }

    private static IEnumerable<GroupUse> Compared(
        ApplicationCode code,
        Script script,
        PythonStatement statement
    )
    {
        var tokens = statement.Tokens.ToList();
        var (member, equals) = (
            tokens.FindIndex(token => token.Value == IdMember),
            tokens.FindIndex(token => token.Is("=="))
        );
        if (statement.TokenAt(equals > member ? equals + 1 : equals - 1) is not { } other)
        {
            return [];
        }

        if (script.TextOf([other]) is { } id)
        {
            return
            [
                new(
                    id,
                    script.At(statement, other),
                    statement.Keyword == "elif" || tokens.Exists(token => token.Is("None")),
                    []
                ),
            ];
        }

        var function = statement
            .Ancestors()
            .FirstOrDefault(header => header.FunctionName() is not null);
        var parameters = function is null
            ? []
            : new PythonCall(
                script.At(function, other),
                function.Keyword == "def" ? 1 : 2
            ).Inside.SplitAt(",");
        parameters.RemoveAll(parameter => parameter is [{ Text: "self" or "cls" }]);
        var position = parameters.FindIndex(parameter =>
            parameter is [var name, ..] && name.Is(other.Text)
        );
        var hasDefault = script.Statements.Exists(each =>
            each.Keyword == "return"
            && each.Ancestors().Contains(function)
            && (
                each.Mentions("default")
                || each.Tokens
                    is [_, { Text: "{" }, ..]
                        or [.., { Text: "{" }, { Text: "}" }, { Text: ")" }]
            )
        );
        return position < 0
            ? []
            : code.Calls(function!.FunctionName()!)
                .Where(call => call.Text(position, other.Text) is not null)
                .Select(call =>
                    Follow(call.Text(position, other.Text)!, call.Site, call.End, hasDefault)
                );
    }

    /// <summary>
    /// For <c>groups = {group["PropertyGroupId"]: group["PropertyMap"] for group in ...}</c>, or a function that returns that.
    /// </summary>
    private static IEnumerable<GroupUse> Indexed(
        ApplicationCode code,
        Script script,
        PythonStatement statement
    )
    {
        if (
            !statement.HasString("PropertyMap")
            || !statement.Mentions("for")
            || statement.Tokens
                is not ([_, { Text: "{" }, ..] or [_, { Text: "=" }, { Text: "{" }, ..])
        )
        {
            return [];
        }

        var holders =
            statement.Keyword != "return"
                ? [script.At(statement, statement.Tokens[0])]
                : code.Calls(statement.TopLevelFunction()?.FunctionName() ?? "")
                    .FindAll(call => IsAssigned(call.Statement, call.End))
                    .ConvertAll(call => call.Site);
        return holders
            .SelectMany(Subscripts)
            .Select(each => Follow(each.Value, each.Site, each.End, isOptional: false));
    }

    /// <param name="end">The index of the token after the expression that gives the group.</param>
    private static GroupUse Follow(string id, Site site, int end, bool isOptional)
    {
        var statement = site.Statement!;
        if (SubscriptAt(site.Script, statement, end) is { } direct)
        {
            return new(id, site, IsOptional: false, [new(direct.Value, direct.Site)]);
        }

        var isKept = IsAssigned(statement, end);
        var isTested =
            statement.Keyword is "if" or "elif"
            || statement.Has(end, "or")
            || statement.Ancestors().Any(header => header.Keyword == "try")
            || (
                isKept
                && Scope(site)
                    .Any(each =>
                        each.Mentions("if", "elif", "or") && IsTestedIn(each, statement.Keyword)
                    )
            );
        var keys =
            isKept && !isTested
                ? Subscripts(site)
                    .Where(key => key.Site.Reach == site.Reach)
                    .Select(key => new KeyUse(key.Value, key.Site))
                    .ToList()
                : [];
        return new(id, site, (isOptional || isTested) && keys is [], keys);
    }

    private static bool IsAssigned(PythonStatement statement, int end) =>
        statement.Has(1, "=") && end == statement.Tokens.Count;

    private static bool IsTestedIn(PythonStatement statement, string name) =>
        Enumerable
            .Range(0, statement.Tokens.Count)
            .Any(i =>
                statement.Has(i, name) && !statement.Has(i + 1, "[") && !statement.Has(i + 1, ".")
            );

    /// <summary>
    /// The statements after an assignment that see its value: the rest of its block, up to the next assignment of the name.
    /// </summary>
    private static IEnumerable<PythonStatement> Scope(Site assignment) =>
        assignment
            .Script.Statements.SkipWhile(statement => statement != assignment.Statement)
            .Skip(1)
            .TakeWhile(statement =>
                assignment.Statement!.Parent is not { } block
                || statement.Ancestors().Contains(block)
            )
            .TakeWhile(statement =>
                !(statement.Keyword == assignment.Statement!.Keyword && statement.Has(1, "="))
                && !(
                    statement.Keyword is "def" or "for"
                    && statement.Mentions(assignment.Statement.Keyword)
                )
            );

    private static IEnumerable<Subscript> Subscripts(Site assignment) =>
        Scope(assignment)
            .SelectMany(statement =>
                Enumerable
                    .Range(0, statement.Tokens.Count)
                    .Where(i =>
                        statement.Has(i, assignment.Statement!.Keyword)
                        && !statement.Has(i - 1, ".")
                    )
                    .Select(i => SubscriptAt(assignment.Script, statement, i + 1))
            )
            .OfType<Subscript>();

    private static Subscript? SubscriptAt(Script script, PythonStatement statement, int index) =>
        statement.Has(index, "[")
        && statement.Has(index + 2, "]")
        && !statement.Has(index + 3, "=")
        && !statement.Mentions("if")
        && statement.Parent?.Keyword != "try"
        && script.TextOf([statement.Tokens[index + 1]]) is { } value
            ? new(value, script.At(statement, statement.Tokens[index + 1]), index + 3)
            : null;

    private sealed record Subscript(string Value, Site Site, int End);
}
