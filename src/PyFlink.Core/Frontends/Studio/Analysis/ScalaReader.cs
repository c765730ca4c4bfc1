using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Frontends.Studio.Notes;

namespace PyFlink.Core.Frontends.Studio.Analysis;

/// <summary>Reads a note's Scala paragraphs in order, and tracks the names they define.</summary>
internal sealed class ScalaReader
{
    private readonly ChainReader _chains = new();
    private readonly HashSet<string> _globals = [];

    public CodeSection Read(Paragraph paragraph)
    {
        var tokens = ScalaTokenizer.Tokenize(paragraph.Body);
        if (Brackets.TooDeep(tokens) is { } tooDeep)
        {
            return new(paragraph, []) { Fault = tooDeep };
        }

        var statements = ScalaStatement.Split(tokens).Select(Read).ToList();
        return new(paragraph, statements) { Fault = Brackets.FindFault(tokens) };
    }

    /// <summary>They follow from the keywords before a token, in brackets still open.</summary>
    private static Surroundings[] SurroundingsOf(Token[] tokens)
    {
        var found = new Surroundings[tokens.Length];
        var outer = new Stack<Surroundings>();
        var current = new Surroundings(null, Frequency.Once);
        for (var i = 0; i < tokens.Length; i++)
        {
            if (tokens[i].BracketChange > 0)
            {
                outer.Push(current);
            }

            current = tokens[i].Text switch
            {
                ")" or "]" or "}" when outer.Count > 0 => outer.Pop(),
                "def" when i + 1 < tokens.Length => new(tokens[i + 1].Text, Frequency.Once),
                "if" when current.Frequency == Frequency.Once => new(
                    current.Function,
                    Frequency.Perhaps
                ),
                "for" or "while" or "foreach" => current with { Frequency = Frequency.Repeatedly },
                "else" or "catch" or "match" => current with { Frequency = Frequency.Instead },
                _ => current,
            };
            found[i] = current;
        }

        return found;
    }

    private CodeStatement Read(ScalaStatement statement)
    {
        Token[] tokens = [.. ChainReader.Flatten(statement.Tokens)];
        var bindings = new ScalaBindings(tokens, statement.DefinerIndex);
        var surroundings = SurroundingsOf(tokens);
        var read = _chains.Read(
            tokens,
            at => !bindings.IsNoUse(at) && !_globals.Contains(tokens[at].Text),
            at => surroundings[at]
        );
        _globals.UnionWith(bindings.Defined);
        return read with { Scala = bindings };
    }
}
