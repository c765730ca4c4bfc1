using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Engines.Flink.Applications.Tracing;

/// <summary>Traces the expressions and assignments of one statement.</summary>
internal sealed class ExpressionTrace(StartTrace trace, Scope scope, PythonStatement statement)
{
    private readonly Flow _flow = trace.Flow;

    public void Execute()
    {
        if (statement.Tokens is [{ Kind: TokenKind.Name } name, { Text: "+=" }, ..])
        {
            var added = Evaluate([.. statement.Tokens.Skip(2)]);
            Assign([name], Builtins.Combine(Find(name.Text), "+", added));
            return;
        }

        var sides = statement.Tokens.SplitAt("=");
        var value = sides.Exists(HasLambda) ? Value.Unknown : Evaluate(sides[^1]);
        foreach (var target in sides.SkipLast(1))
        {
            Assign(target.SplitAt(":")[0], value);
        }
    }

    public Value Evaluate(List<Token> tokens) => _flow.Nest(tokens.Count, () => Read(tokens));

    public void Assign(List<Token> target, Value value)
    {
        var isBracketed = target is [{ Text: "(" or "[" }, .., { Text: ")" or "]" }];
        var parts = (isBracketed ? target[1..^1] : target).SplitAt(",");
        if (parts.Count > 1)
        {
            var items = value.Kind == ValueKind.Sequence ? value.Items! : [];
            for (var i = 0; i < parts.Count; i++)
            {
                AssignOne(parts[i], items.Count == parts.Count ? items[i] : Value.Unknown);
            }
        }
        else
        {
            AssignOne(target, value);
        }
    }

    private static bool HasLambda(List<Token> tokens) => tokens.SplitAt("lambda").Count > 1;

    private static bool IsOperator(Token token) =>
        token.Kind == TokenKind.Operator
            ? token.BracketChange <= 0
            : token.Text is "not" or "in" or "is" or "and" or "or" or "if" or "else" or "assert";

    /// <summary>The items, up to a lambda or an unpacking, after which places are unsure.</summary>
    private static IEnumerable<List<Token>> Items(List<Token> inside) =>
        inside.SplitAt("for").Count > 1
            ? [inside]
            : inside
                .SplitAt(",")
                .TakeWhile(item => item is [{ Text: not ("*" or "**") }, ..] && !HasLambda(item));

    private void AssignOne(List<Token> target, Value value)
    {
        if (target is [{ Kind: TokenKind.Name } name])
        {
            scope.Assign(name.Text, value, _flow.IsSure);
        }
        else if (target is [.., { Text: "." }, var attribute])
        {
            var owner = Evaluate(target[..^2]);
            var attributes = owner.Kind == ValueKind.Function ? null : owner.Scope;
            attributes?.Assign(attribute.Text, value, _flow.IsSure);
        }
        else
        {
            var collection = target.TakeWhile(token => !token.Is("["));
            Evaluate([.. collection]).Items?.Clear();
        }
    }

    /// <summary>A name that nothing binds is Python's own, or came with a star.</summary>
    private Value Find(string name)
    {
        var isFlinks = name is "TableEnvironment" or "StreamTableEnvironment";
        isFlinks |= name is "StreamExecutionEnvironment" or "Configuration";
        return scope.Find(name) ?? (isFlinks ? Value.Flink : Value.Foreign).Member(name);
    }

    private Value Read(List<Token> tokens)
    {
        if (tokens.Count == 1)
        {
            return Operate(tokens);
        }

        if (tokens.SplitAt("for") is [_, var loop, ..])
        {
            // Of a comprehension, only the first source is sure to be evaluated.
            Evaluate(loop.SplitAt("if")[0].SplitAt("in")[^1]);
            return Value.Unknown;
        }

        if (tokens.SplitAt(",").Count > 1)
        {
            return Value.Of([.. Items(tokens).Select(Evaluate)]);
        }

        if (HasLambda(tokens))
        {
            return Value.Unknown;
        }

        var first = tokens.SplitAt("or")[0].SplitAt("and")[0];
        var sure = tokens.SplitAt("if").Count > 1 ? [] : first;
        var value = Operate(sure);
        _flow.Trace(isSure: false, () => Operate(tokens[sure.Count..]));
        return sure.Count == tokens.Count ? value : Value.Unknown;
    }

    private Value Operate(List<Token> tokens)
    {
        Value? result = null;
        var sign = "";
        for (var i = 0; i < tokens.Count; )
        {
            if (IsOperator(tokens[i]))
            {
                result ??= Value.Unknown;
                sign = tokens[i++].Text;
                continue;
            }

            var operand = Primary(tokens, ref i);
            result = result is null ? operand : Builtins.Combine(result, sign, operand);
        }

        return result ?? Value.Unknown;
    }

    /// <summary>An atom with the attributes, calls and subscripts that follow it.</summary>
    private Value Primary(List<Token> tokens, ref int i)
    {
        var named = tokens[i];
        var value = Atom(tokens, ref i);
        while (i < tokens.Count)
        {
            if (tokens[i].Is(".") && i + 1 < tokens.Count)
            {
                named = tokens[i + 1];
                value = trace.Attribute(value, named.Text);
                i += 2;
            }
            else if (tokens[i].Is("("))
            {
                List<Argument> arguments = [.. Items(tokens.Enclosed(ref i)).Select(ReadArgument)];
                value = trace.Call(value, arguments, scope.Module.Script.At(statement, named));
            }
            else if (tokens[i].Is("["))
            {
                Evaluate(tokens.Enclosed(ref i));
                value = Value.Unknown;
            }
            else
            {
                break;
            }
        }

        return value;
    }

    private Argument ReadArgument(List<Token> tokens) =>
        tokens is [var keyword, { Text: "=" }, ..]
            ? new(keyword.Text, Evaluate(tokens[2..]))
            : new(null, Evaluate(tokens));

    private Value Atom(List<Token> tokens, ref int i)
    {
        var first = tokens[i];
        if (first.Kind == TokenKind.String)
        {
            var texts = new List<string>();
            while (i < tokens.Count && tokens[i].Kind == TokenKind.String)
            {
                texts.Add(Fill(tokens[i++]));
            }

            return Value.Of(string.Concat(texts));
        }

        if (first.BracketChange == 0)
        {
            i++;
            return first.Kind == TokenKind.Name ? Find(first.Text) : Value.Unknown;
        }

        var inside = tokens.Enclosed(ref i);
        if (first.Is("(") || inside.SplitAt("for").Count > 1)
        {
            return Evaluate(inside);
        }

        if (first.Is("["))
        {
            return Value.Of([.. Items(inside).Select(Evaluate)]);
        }

        var pairs = Items(inside).Select(item => item.SplitAt(":").ConvertAll(Evaluate));
        return new(ValueKind.Dictionary)
        {
            Items = [.. pairs.Where(pair => pair.Count == 2).Select(pair => Value.Of(pair))],
        };
    }

    /// <summary>An f-string's value, with the fields filled in that name a known text.</summary>
    private string Fill(Token literal)
    {
        var text = literal.Value;
        List<Token> fields = [.. literal.Embedded];
        for (var i = 0; i < fields.Count; )
        {
            var field = fields.Enclosed(ref i);
            if (Evaluate(field) is { Kind: ValueKind.Text } known && field is [var name])
            {
                text = Value.Of(text.Replace($"{{{name.Text}}}", known.Text)).TextOrGap;
            }
        }

        return text;
    }
}
