using System.Text;
using PyFlink.Core.Formats.Jvm;

namespace PyFlink.Core.Packaging.Shading.Merging;

internal static class TextMergers
{
    /// <summary>One part after another, with names relocated.</summary>
    public static byte[] Append(Merge merge) =>
        Join(merge.Parts.Select(part => merge.RelocateNamesIn(part.Text)));

    /// <summary>As <see cref="Append"/>, less each part's braces: HOCON has one root.</summary>
    public static byte[] Hocon(Merge merge) =>
        merge.Parts.Count == 1
            ? Append(merge)
            : Join(merge.Parts.Select(part => merge.RelocateNamesIn(WithoutRootBraces(part.Text))));

    /// <summary>One part after another, word for word, each under the name of its jar.</summary>
    public static byte[] Legal(Merge merge)
    {
        static string Section(MergePart part, int index) =>
            $"{(index == 0 ? "" : "\n")}===== {Merge.ToUtf8(part.Input.Name)} =====\n\n{part.Text}";

        return merge.Parts is [var only] ? only.Content : Join(merge.Parts.Select(Section));
    }

    /// <summary>Each distinct line once. Null when stripping took every provider.</summary>
    public static byte[]? Lines(Merge merge)
    {
        var text = new StringBuilder();
        var seen = new HashSet<string>();
        var keptProvider = false;
        var lostProvider = false;
        foreach (var part in merge.Parts)
        {
            var lines = TextFile.Lines(part.Text);
            foreach (var line in lines[^1].Length == 0 ? lines[..^1] : lines)
            {
                var written = ServiceFile.ProviderIn(line);
                var original = Merge.FromUtf8(written);
                var provider = merge.Relocator.ClassName(original);
                var moved =
                    provider == original ? line : line.Replace(written, Merge.ToUtf8(provider));
                if (merge.Plan.LostToStripping(ClassFile.EntryOf(provider)))
                {
                    lostProvider = true;
                    merge.Log.Report(
                        Problems.ProviderStripped.At(
                            null,
                            $"{provider} is left out of {merge.Name}: {part.Input.Name} has only "
                                + "a multi-release copy, which is stripped.",
                            "Nothing need be done, unless the application relies on this provider."
                        )
                    );
                }
                else if (seen.Add(moved))
                {
                    keptProvider |= written.Length > 0;
                    text.Append(moved).Append('\n');
                }
            }
        }

        return lostProvider && !keptProvider ? null : Merge.Encode(text.ToString());
    }

    private static byte[] Join(IEnumerable<string> parts)
    {
        var text = new StringBuilder();
        foreach (var part in parts)
        {
            text.Append(text.Length > 0 && text[^1] != '\n' ? "\n" : "").Append(part);
        }

        return Merge.Encode(text.ToString());
    }

    private static string WithoutRootBraces(string text)
    {
        static bool IsCode(string line) =>
            line.AsSpan().Trim() is not ([] or ['#', ..] or ['/', '/', ..]);

        var lines = text.Split('\n');
        var first = Array.FindIndex(lines, IsCode);
        var last = Array.FindLastIndex(lines, IsCode);
        if (first < 0 || !lines[first].TrimStart().StartsWith('{') || !lines[last].Contains('}'))
        {
            return text;
        }

        lines[last] = lines[last].Remove(lines[last].LastIndexOf('}'), 1);
        lines[first] = lines[first].Remove(lines[first].IndexOf('{'), 1);
        return string.Join('\n', lines);
    }
}
