using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Frontends.Studio.Analysis;
using PyFlink.Core.Frontends.Studio.Notes;

namespace PyFlink.Core.Frontends.Studio.Rules;

/// <summary>
/// No case class as the parameter of a function that is passed to a dataflow operator. The type is either written, or followed
/// along the chain from the call that makes the elements.
/// </summary>
internal sealed class CaseClassRule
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

    /// <summary>The note's functions and function classes that take a case class, and which.</summary>
    private readonly Dictionary<string, string> _takers = [];

    /// <summary>The note's functions, sources and collections that yield a case class, and which.</summary>
    private readonly Dictionary<string, string> _makers = [];

    private readonly Dictionary<Link, string?> _elements = [];

    public static IEnumerable<Diagnostic> Check(ParsedNote note)
    {
        var rule = new CaseClassRule();
        return
        [
            .. note.In(Language.Scala)
                .SelectMany(section =>
                    section.Statements.SelectMany(statement => rule.Check(section, statement))
                ),
        ];
    }

    private static bool IsFunction(Link call) =>
        call.Arguments.Skip(1).FirstOrDefault()
            is { Kind: not (TokenKind.Number or TokenKind.String), Text: not ")" };

    private IEnumerable<Diagnostic> Check(CodeSection section, CodeStatement statement)
    {
        var tokens = statement.Tokens;
        _caseClasses.UnionWith(
            tokens
                .Where((_, i) => i >= 2 && tokens[i - 2].Is("case") && tokens[i - 1].Is("class"))
                .Select(name => name.Text)
        );
        foreach (var link in statement.Links)
        {
            var element = link.Receiver is null ? null : _elements.GetValueOrDefault(link.Receiver);
            var isOperator =
                link.IsMember
                && (Transforming.Contains(link.Name) || Inspecting.Contains(link.Name))
                && IsFunction(link);
            if (
                isOperator
                && (link.IsFlink() || IsStreamParameter(link.Root, tokens))
                && (element ?? Taken(link.Arguments)) is { } type
            )
            {
                yield return Problems.CaseClassParameter.In(
                    section.At(link.Token),
                    $"The function given to {link.Name} takes the case class {type}, which cannot be deployed.",
                    "Use a tuple, a Row or a plain class, or do this step in the Table API or SQL."
                );
            }

            _elements[link] =
                !link.IsMember ? element ?? _makers.GetValueOrDefault(link.Name)
                : Transforming.Contains(link.Name)
                || link.Name.StartsWith("from", StringComparison.Ordinal)
                    ? Made(link.Arguments)
                : link.Name.StartsWith("to", StringComparison.Ordinal) ? Made(link.Arguments)
                : element ?? (isOperator ? null : Made(link.Arguments));
        }

        foreach (var name in statement.Scala!.Defined.Except(_caseClasses))
        {
            Remember(_takers, name, Taken(tokens));

            // What a stream holds is known from its chain, unless its type is written.
            var isStream =
                statement.Scala.Definer is "val" or "var"
                && statement.Links.Any(link => link.IsMember && link.IsFlink());
            Remember(
                _makers,
                name,
                Made(isStream ? [.. tokens.TakeWhile(token => !token.Is("="))] : tokens)
            );
        }

        static void Remember(Dictionary<string, string> known, string name, string? type)
        {
            known.Remove(name);
            if (type is not null)
            {
                known[name] = type;
            }
        }
    }

    private static bool IsStreamParameter(Link root, IReadOnlyList<Token> tokens) =>
        root.Surroundings.Function is not null
        && tokens
            .TakeWhile(token => !token.Is("="))
            .Where((token, i) => i >= 2 && tokens[i - 2].Text == root.Name && tokens[i - 1].Is(":"))
            .Any(type => type.Text.EndsWith("Stream", StringComparison.Ordinal));

    /// <summary>
    /// The case class in <c>(x: C) =&gt;</c>, <c>case C(...)</c> or <c>MapFunction[C, ...]</c>, or that a named function takes.
    /// </summary>
    private string? Taken(IReadOnlyList<Token> tokens) =>
        tokens
            .Select(
                (token, i) =>
                    i > 0 && tokens[i - 1].Is(".") ? null
                    : !_caseClasses.Contains(token.Text) ? _takers.GetValueOrDefault(token.Text)
                    : IsParameter(tokens, i) ? token.Text
                    : null
            )
            .FirstOrDefault(type => type is not null);

    private static bool IsParameter(IReadOnlyList<Token> tokens, int i) =>
        i >= 2
        && tokens[i - 1].Text switch
        {
            "case" => true,
            ":" => i >= 3 && tokens[i - 3].Text is "(" or "," or "{" or "case",
            "[" => tokens[i - 2].Text is var type
                && type.EndsWith("Function", StringComparison.Ordinal)
                && !type.Contains("Source", StringComparison.Ordinal),
            _ => false,
        };

    /// <summary>The case class that this code constructs, names as a type argument, or gets from a definition of the note's.</summary>
    private string? Made(IReadOnlyList<Token> tokens) =>
        tokens
            .Select(
                (token, i) =>
                    i > 0 && tokens[i - 1].Is(".") ? null
                    : !_caseClasses.Contains(token.Text) ? _makers.GetValueOrDefault(token.Text)
                    : IsParameter(tokens, i) ? null
                    : token.Text
            )
            .FirstOrDefault(type => type is not null);
}
