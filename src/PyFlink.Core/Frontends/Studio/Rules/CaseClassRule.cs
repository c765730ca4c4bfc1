using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Frontends.Studio.Analysis;
using PyFlink.Core.Frontends.Studio.Notes;

namespace PyFlink.Core.Frontends.Studio.Rules;

/// <summary>
/// No case class as the parameter of a function that is passed to a dataflow operator. The type is
/// either written, or followed along the chain from the call that makes the elements.
/// </summary>
internal sealed class CaseClassRule : IRule<CheckedNote>
{
    private static readonly HashSet<string> Transforming =
    [
        "map",
        "flatMap",
        "mapWith",
        "flatMapWith",
        "mapWithState",
        "flatMapWithState",
        "process",
        "apply",
        "aggregate",
        "fold",
    ];

    private static readonly HashSet<string> Inspecting =
    [
        "filter",
        "filterWith",
        "filterWithState",
        "keyBy",
        "keyingBy",
        "reduce",
        "reduceWith",
        "assignAscendingTimestamps",
    ];

    private readonly HashSet<string> _caseClasses = [];

    /// <summary>
    /// The note's functions and function classes that take a case class, and which.
    /// </summary>
    private readonly Dictionary<string, string?> _takers = [];

    /// <summary>
    /// The note's functions, sources and collections that yield a case class, and which.
    /// </summary>
    private readonly Dictionary<string, string?> _makers = [];

    private readonly Dictionary<Link, string?> _elements = [];

    public void Check(CheckedNote note)
    {
        foreach (var section in note.Parsed.In(Language.Scala))
        {
            foreach (var statement in section.Statements)
            {
                _caseClasses.UnionWith(CaseClassesIn(statement.Tokens));
                FollowChains(note, section, statement);
                ReadDefinitions(statement);
            }
        }
    }

    private static IEnumerable<string> CaseClassesIn(IReadOnlyList<Token> tokens) =>
        tokens
            .Where((_, i) => i >= 2 && tokens[i - 2].Is("case") && tokens[i - 1].Is("class"))
            .Select(name => name.Text);

    /// <summary>Whether it is a dataflow operator that is given a function.</summary>
    private static bool IsOperator(Link call)
    {
        var argument = call.Arguments.ElementAtOrDefault(1);
        var isFunction =
            argument is { Kind: not (TokenKind.Number or TokenKind.String), Text: not ")" };
        var isKnown = Transforming.Contains(call.Name) || Inspecting.Contains(call.Name);
        return call.IsMember && isKnown && isFunction;
    }

    private static bool IsStreamParameter(Link root, IReadOnlyList<Token> tokens) =>
        root.Surroundings.Function is not null
        && tokens
            .TakeWhile(token => !token.Is("="))
            .Where((token, i) => i >= 2 && tokens[i - 2].Text == root.Name && tokens[i - 1].Is(":"))
            .Any(type => type.Text.EndsWith("Stream", StringComparison.Ordinal));

    private static bool IsParameter(IReadOnlyList<Token> tokens, int i) =>
        i >= 2
        && tokens[i - 1].Text switch
        {
            "case" => true,
            ":" => i >= 3 && tokens[i - 3].Text is "(" or "," or "{" or "case",
            "[" => TakesElements(tokens[i - 2].Text),
            _ => false,
        };

    private static bool TakesElements(string type) =>
        type.EndsWith("Function", StringComparison.Ordinal)
        && !type.Contains("Source", StringComparison.Ordinal);

    private void FollowChains(CheckedNote note, CodeSection section, CodeStatement statement)
    {
        foreach (var link in statement.Links)
        {
            var element = link.Receiver is null ? null : _elements.GetValueOrDefault(link.Receiver);
            var isOnStream =
                IsOperator(link)
                && (link.IsFlink() || IsStreamParameter(link.Root, statement.Tokens));
            if (isOnStream && (element ?? Taken(link.Arguments)) is { } type)
            {
                note.Report(
                    Problems.CaseClassParameter,
                    section.At(link.Token),
                    $"The function given to {link.Name} takes the case class {type}, "
                        + "which cannot be deployed.",
                    "Use a tuple, a Row or a plain class, or do this step in the Table API or SQL."
                );
            }

            _elements[link] = ElementAfter(link, element);
        }
    }

    /// <summary>The case class that a link yields, given the one that it receives.</summary>
    private string? ElementAfter(Link link, string? element)
    {
        if (!link.IsMember)
        {
            return element ?? _makers.GetValueOrDefault(link.Name);
        }

        var converts =
            link.Name.StartsWith("from", StringComparison.Ordinal)
            || link.Name.StartsWith("to", StringComparison.Ordinal);
        if (converts || Transforming.Contains(link.Name))
        {
            return Made(link.Arguments);
        }

        return IsOperator(link) ? element : element ?? Made(link.Arguments);
    }

    private void ReadDefinitions(CodeStatement statement)
    {
        var tokens = statement.Tokens;
        foreach (var name in statement.Scala!.Defined.Except(_caseClasses))
        {
            _takers[name] = Taken(tokens);

            // What a stream holds is known from its chain, unless its type is written.
            var isStream =
                statement.Scala.Definer is "val" or "var"
                && statement.Links.Any(link => link.IsMember && link.IsFlink());
            _makers[name] = Made(isStream ? [.. tokens.TakeWhile(each => !each.Is("="))] : tokens);
        }
    }

    /// <summary>
    /// The case class in <c>(x: C) =&gt;</c>, <c>case C(...)</c> or <c>MapFunction[C, ...]</c>, or
    /// that a named function takes.
    /// </summary>
    private string? Taken(IReadOnlyList<Token> tokens) =>
        FirstCaseClass(tokens, _takers, asParameter: true);

    /// <summary>
    /// The case class that this code constructs, names as a type argument, or gets from a
    /// definition of the note's.
    /// </summary>
    private string? Made(IReadOnlyList<Token> tokens) =>
        FirstCaseClass(tokens, _makers, asParameter: false);

    private string? FirstCaseClass(
        IReadOnlyList<Token> tokens,
        Dictionary<string, string?> definitions,
        bool asParameter
    )
    {
        string? At(int i)
        {
            var name = tokens[i].Text;
            if (!_caseClasses.Contains(name))
            {
                return definitions.GetValueOrDefault(name);
            }

            return IsParameter(tokens, i) == asParameter ? name : null;
        }

        var free = Enumerable.Range(0, tokens.Count).Where(i => i == 0 || !tokens[i - 1].Is("."));
        return free.Select(At).FirstOrDefault(type => type is not null);
    }
}
