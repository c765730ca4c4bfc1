using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace PyFlink.Core.Resolution.Maven;

/// <summary>Replaces <c>${name}</c> by its first source's value. An unknown name stays.</summary>
internal sealed class Interpolator(Location location, params Func<string, string?>[] sources)
{
    public const int MaximumDepth = 64;
    public const int MaximumLength = 1 << 20;

    private readonly Dictionary<string, string> _known = [];
    private readonly List<string> _open = [];

    [return: NotNullIfNotNull(nameof(text))]
    public string? Expand(string? text)
    {
        if (text is null || !text.Contains('$'))
        {
            return text;
        }

        var result = new StringBuilder();
        var done = 0;
        while (true)
        {
            var start = text.IndexOf("${", done, StringComparison.Ordinal);
            var end = start < 0 ? -1 : text.IndexOf('}', start);
            if (end < 0)
            {
                return result.Append(text, done, text.Length - done).ToString();
            }

            result.Append(text, done, start - done).Append(ValueOf(text[start..(end + 1)]));
            done = end + 1;
            if (result.Length > MaximumLength)
            {
                throw TooLarge($"grows beyond {Wording.FileSize(MaximumLength)}");
            }
        }
    }

    private string ValueOf(string expression)
    {
        if (_known.TryGetValue(expression, out var known))
        {
            return known;
        }

        // A value that mentions itself gives way to the next source, so that
        // <version>${version}</version> can work.
        var values = sources.Select(source => source(expression[2..^1])).OfType<string>();
        var value = values.FirstOrDefault(each =>
            !each.Contains(expression, StringComparison.Ordinal)
        );
        if (_open.Contains(expression) || (value is null && values.Any()))
        {
            throw Problems.InvalidPom.Exception(
                location,
                $"{expression} is defined in terms of itself.",
                "Give it a value."
            );
        }

        if (_open.Count >= MaximumDepth)
        {
            throw TooLarge($"passes through more than {MaximumDepth} others");
        }

        _open.Add(expression);
        try
        {
            var expanded = Expand(value) ?? expression;
            _known[expression] = expanded;
            return expanded;
        }
        finally
        {
            _open.Remove(expression);
        }
    }

    private DiagnosticException TooLarge(string how) =>
        Problems.LimitExceeded.Exception(
            location,
            $"A property's value {how}.",
            "Check that it is the right file."
        );
}
