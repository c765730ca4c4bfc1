using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Platforms.ManagedFlink.Rules;

internal sealed record KeyUse(string Value, Site Site);

/// <summary>
/// A place where the code picks a group out of <c>application_properties.json</c>.
/// </summary>
/// <param name="IsOptional">The code is ready for the group to be absent.</param>
/// <param name="Keys">
/// Those that it then takes with <c>[ ]</c>, which fails when they are absent.
/// </param>
internal sealed record GroupUse(string Id, Site Site, bool IsOptional, List<KeyUse> Keys)
{
    private const string IdMember = "PropertyGroupId";

    /// <summary>
    /// Knows three ways: a comparison of <c>PropertyGroupId</c> with a literal; the call of a
    /// function that compares it with a parameter, as AWS's <c>property_map</c> does; and a
    /// dictionary of all the groups.
    /// </summary>
    public static List<GroupUse> ReadAll(ApplicationCode code)
    {
        var uses = new List<GroupUse>();
        foreach (var script in code.Modules.Select(module => module.Script))
        {
            foreach (var statement in script.Statements.FindAll(each => each.HasString(IdMember)))
            {
                var compares = statement.Tokens.Any(token => token.Is("=="));
                uses.AddRange(
                    compares ? Compared(code, script, statement) : Indexed(code, script, statement)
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
        var member = tokens.FindIndex(token => token.Value == IdMember);
        var equals = tokens.FindIndex(token => token.Is("=="));
        if (statement.TokenAt(equals > member ? equals + 1 : equals - 1) is not { } other)
        {
            return [];
        }

        if (script.TextOf([other]) is { } id)
        {
            var isOptional =
                statement.Keyword == "elif" || tokens.Exists(token => token.Is("None"));
            return [new(id, script.At(statement, other), isOptional, [])];
        }

        return statement.EnclosingFunction() is { } function
            ? Passed(code, script, function, other)
            : [];
    }

    /// <summary>The groups that a function's callers pass for one of its parameters.</summary>
    private static IEnumerable<GroupUse> Passed(
        ApplicationCode code,
        Script script,
        PythonStatement function,
        Token parameter
    )
    {
        var header = new PythonCall(
            script.At(function, parameter),
            function.Keyword == "def" ? 1 : 2
        );
        var parameters = header.Inside.SplitAt(",");
        parameters.RemoveAll(each => each is [{ Text: "self" or "cls" }]);
        var position = parameters.FindIndex(each =>
            each is [var name, ..] && name.Is(parameter.Text)
        );
        if (position < 0)
        {
            yield break;
        }

        var hasDefault = script.Statements.Exists(each =>
            ReturnsDefault(each) && each.Ancestors().Contains(function)
        );
        foreach (var call in code.Calls(function.FunctionName()!))
        {
            if (call.Text(position, parameter.Text) is { } id)
            {
                yield return Follow(id, call.Site, call.End, hasDefault);
            }
        }
    }

    /// <summary>
    /// <c>return {...}</c>, <c>return f(..., {})</c>, or the like with a <c>default</c>.
    /// </summary>
    private static bool ReturnsDefault(PythonStatement statement)
    {
        var endsWithEmpty = statement.Tokens is [.., { Text: "{" }, { Text: "}" }, { Text: ")" }];
        return statement.Keyword == "return"
            && (statement.Has(1, "{") || endsWithEmpty || statement.Mentions("default"));
    }

    /// <summary>
    /// For <c>groups = {group["PropertyGroupId"]: group["PropertyMap"] for group in ...}</c>, or a
    /// function that returns that.
    /// </summary>
    private static IEnumerable<GroupUse> Indexed(
        ApplicationCode code,
        Script script,
        PythonStatement statement
    )
    {
        var isDictionary =
            statement.Has(1, "{") || (statement.Has(1, "=") && statement.Has(2, "{"));
        if (!isDictionary || !statement.HasString("PropertyMap") || !statement.Mentions("for"))
        {
            return [];
        }

        List<Site> holders = [script.At(statement, statement.Tokens[0])];
        if (statement.Keyword == "return")
        {
            holders = code.Calls(statement.TopLevelFunction()?.FunctionName() ?? "")
                .FindAll(call => IsAssigned(call.Statement, call.End))
                .ConvertAll(call => call.Site);
        }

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
            || (isKept && Scope(site).Any(each => IsTestedIn(each, statement.Keyword)));
        if (isTested || !isKept)
        {
            return new(id, site, isOptional || isTested, []);
        }

        var keys = Subscripts(site)
            .Where(key => key.Site.Reach == site.Reach)
            .Select(key => new KeyUse(key.Value, key.Site))
            .ToList();
        return new(id, site, isOptional && keys is [], keys);
    }

    private static bool IsAssigned(PythonStatement statement, int end) =>
        statement.Has(1, "=") && end == statement.Tokens.Count;

    private static bool IsTestedIn(PythonStatement statement, string name) =>
        statement.Mentions("if", "elif", "or")
        && IndexesOf(name, statement)
            .Any(i => !statement.Has(i + 1, "[") && !statement.Has(i + 1, "."));

    private static IEnumerable<int> IndexesOf(string name, PythonStatement statement) =>
        Enumerable.Range(0, statement.Tokens.Count).Where(i => statement.Has(i, name));

    /// <summary>
    /// The statements after an assignment that see its value: the rest of its block, up to the next
    /// assignment of the name.
    /// </summary>
    private static IEnumerable<PythonStatement> Scope(Site site)
    {
        var assignment = site.Statement!;
        return site
            .Script.Statements.SkipWhile(each => each != assignment)
            .Skip(1)
            .TakeWhile(each =>
                assignment.Parent is null || each.Ancestors().Contains(assignment.Parent)
            )
            .TakeWhile(each => !Binds(each, assignment.Keyword));
    }

    private static bool Binds(PythonStatement statement, string name) =>
        (statement.Keyword == name && statement.Has(1, "="))
        || (statement.Keyword is "def" or "for" && statement.Mentions(name));

    private static IEnumerable<Subscript> Subscripts(Site assignment)
    {
        foreach (var statement in Scope(assignment))
        {
            foreach (var i in IndexesOf(assignment.Statement!.Keyword, statement))
            {
                var isMember = statement.Has(i - 1, ".");
                if (!isMember && SubscriptAt(assignment.Script, statement, i + 1) is { } subscript)
                {
                    yield return subscript;
                }
            }
        }
    }

    private static Subscript? SubscriptAt(Script script, PythonStatement statement, int index)
    {
        var end = index + 3;
        var isRead =
            statement.Has(index, "[") && statement.Has(index + 2, "]") && !statement.Has(end, "=");
        if (!isRead || statement.Mentions("if") || statement.Parent?.Keyword == "try")
        {
            return null;
        }

        var key = statement.Tokens[index + 1];
        return script.TextOf([key]) is { } text ? new(text, script.At(statement, key), end) : null;
    }

    private sealed record Subscript(string Value, Site Site, int End);
}
