using System.Text;

namespace PyFlink.Core.Packaging.Shading.Merging;

/// <summary>Merges files of <c>java.util.Properties</c>. Escapes stay as written.</summary>
internal static class PropertiesMergers
{
    private static readonly char[] Blanks = [' ', '\t', '\f'];

    /// <summary>Every key, with its value from the first jar that has it.</summary>
    public static byte[] FirstValue(Merge merge) => Combine(merge, (first, _) => first);

    /// <summary>Every key, with all the jars' values as one list separated by commas.</summary>
    public static byte[] JoinedLists(Merge merge) => Combine(merge, JoinLists);

    private static string JoinLists(string first, string next)
    {
        var values = $"{first},{next}".Split(',').Select(value => value.Trim(Blanks));
        return string.Join(',', values.Where(value => value.Length > 0).Distinct());
    }

    private static byte[] Combine(Merge merge, Func<string, string, string> combine)
    {
        if (merge.Parts.Count == 1)
        {
            return TextMergers.Append(merge);
        }

        var all = new OrderedDictionary<string, Property>();
        foreach (var part in merge.Parts)
        {
            foreach (var (key, property) in Parse(merge.RelocateNamesIn(part.Text)))
            {
                if (!all.TryAdd(key, property))
                {
                    all[key] = all[key] with { Value = combine(all[key].Value, property.Value) };
                }
            }
        }

        var lines = all.Values.Select(property => $"{property.Key}={property.Value}\n");
        return Merge.Encode(string.Concat(lines));
    }

    /// <summary>By key without its backslashes. In one file the last value wins.</summary>
    private static OrderedDictionary<string, Property> Parse(string text)
    {
        var properties = new OrderedDictionary<string, Property>();
        foreach (var line in LogicalLines(text))
        {
            var end = 0;
            while (end < line.Length && line[end] is not ('=' or ':' or ' ' or '\t' or '\f'))
            {
                end += line[end] == '\\' && end + 1 < line.Length ? 2 : 1;
            }

            var key = line[..end];
            var rest = line[end..].TrimStart(Blanks);
            var value = rest is ['=' or ':', ..] ? rest[1..].TrimStart(Blanks) : rest;
            properties[key.Replace("\\", "")] = new(key, value);
        }

        return properties;
    }

    /// <summary>Without comments, and with continued lines joined.</summary>
    private static IEnumerable<string> LogicalLines(string text)
    {
        var logical = new StringBuilder();
        foreach (var line in TextFile.Lines(text + "\n\n").Select(line => line.TrimStart(Blanks)))
        {
            if (logical.Length == 0 && line is ([] or ['#' or '!', ..]))
            {
                continue;
            }

            var goesOn = (line.Length - line.TrimEnd('\\').Length) % 2 == 1;
            logical.Append(goesOn ? line[..^1] : line);
            if (!goesOn)
            {
                yield return logical.ToString();
                logical.Clear();
            }
        }
    }

    private sealed record Property(string Key, string Value);
}
