namespace PyFlink.Core.Resolution.Python.Standards;

/// <summary>The e-mail style headers of METADATA, PKG-INFO and WHEEL. They end at the first empty line.</summary>
internal sealed class MetadataHeaders
{
    private readonly Dictionary<string, List<string>> _values = new(
        StringComparer.OrdinalIgnoreCase
    );

    public MetadataHeaders(string text)
    {
        using var reader = new StringReader(text.TrimStart('\uFEFF'));
        List<string>? current = null;
        while (reader.ReadLine() is { Length: > 0 } line)
        {
            if (line[0] is ' ' or '\t')
            {
                // Only short fields are wanted; a folded licence may run to thousands of lines.
                if (current is [.., { Length: < 4096 }])
                {
                    current[^1] = (current[^1] + line).Trim();
                }
            }
            else if (line.IndexOf(':') is > 0 and var colon)
            {
                if (!_values.TryGetValue(line[..colon], out current))
                {
                    _values[line[..colon]] = current = [];
                }

                current.Add(line[(colon + 1)..].Trim());
            }
        }
    }

    public IReadOnlyList<string> All(string name) => _values.GetValueOrDefault(name) ?? [];

    public string? First(string name) => All(name) is [{ Length: > 0 } first, ..] ? first : null;
}
