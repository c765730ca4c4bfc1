using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace PyFlink.Core.Resolution.Maven;

/// <summary>Replaces <c>${name}</c> by the first value that the sources give. An unknown name stays as it is written.</summary>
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
        while (
            text.IndexOf("${", done, StringComparison.Ordinal) is >= 0 and var start
            && text.IndexOf('}', start) is >= 0 and var end
        )
        {
            result.Append(text, done, start - done).Append(ValueOf(text[start..(end + 1)]));
            done = end + 1;
            if (result.Length > MaximumLength)
            {
                throw TooLarge($"grows beyond {Wording.FileSize(MaximumLength)}");
            }
        }

        return result.Append(text, done, text.Length - done).ToString();
    }

    private string ValueOf(string expression)
    {
        if (_known.TryGetValue(expression, out var known))
        {
            return known;
        }

        // A value that mentions itself gives way to the next source, so that <version>${version}</version> can work.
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

        _open.Add(expression);
        try
        {
            return _known[expression] =
                _open.Count <= MaximumDepth
                    ? Expand(value) ?? expression
                    : throw TooLarge($"passes through more than {MaximumDepth} others");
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
