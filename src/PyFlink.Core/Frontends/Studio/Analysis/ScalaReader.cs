using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Frontends.Studio.Notes;

namespace PyFlink.Core.Frontends.Studio.Analysis;

/// <summary>Reads a note's Scala paragraphs, in order, and keeps track of the names that they define.</summary>
internal sealed class ScalaReader
{
    private readonly ChainReader _chains = new();
    private readonly HashSet<string> _globals = [];

    public CodeSection Read(Paragraph paragraph)
    {
        var tokens = ScalaTokenizer.Tokenize(paragraph.Body);
        return Brackets.TooDeep(tokens) is { } tooDeep
            ? new(paragraph, []) { Fault = tooDeep }
            : new(paragraph, [.. ScalaStatement.Split(tokens).Select(Read)])
            {
                Fault = Brackets.FindFault(tokens),
            };
    }

    /// <summary>A token's surroundings follow from the keywords before it in the brackets that are still open.</summary>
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

            found[i] = current = tokens[i].Text switch
            {
                ")" or "]" or "}" when outer.Count > 0 => outer.Pop(),
                "def" when i + 1 < tokens.Length => new(tokens[i + 1].Text, Frequency.Once),
                "if" when current.Frequency == Frequency.Once => current with
                {
                    Frequency = Frequency.Perhaps,
                },
                "for" or "while" or "foreach" => current with { Frequency = Frequency.Repeatedly },
                "else" or "catch" or "match" => current with { Frequency = Frequency.Instead },
                _ => current,
            };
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
