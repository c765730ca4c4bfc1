using System.Buffers;
using System.Text;
using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Packaging.Shading.Relocating;

namespace PyFlink.Core.Packaging.Shading.Merging;

/// <summary>One jar's copy of a merged file.</summary>
internal sealed record MergePart(ShadeInput Input, byte[] Content)
{
    /// <summary>One character for each byte, so any encoding is safe. No UTF-8 mark.</summary>
    public string Text =>
        Encoding.Latin1.GetString(Content.AsSpan(Content is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0));
}

/// <summary>What a <see cref="Merger"/> works from.</summary>
internal sealed class Merge(
    List<PlacedEntry> entries,
    JarPlan plan,
    Relocator relocator,
    DiagnosticLog log
)
{
    private static readonly SearchValues<char> NameCharacters = SearchValues.Create(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_$./-"
    );

    public string Name => entries[0].Name;

    /// <summary>In class-path order. Of copies with equal bytes only the first is here.</summary>
    public List<MergePart> Parts { get; } = ReadDistinct(entries);

    public JarPlan Plan => plan;

    public Relocator Relocator => relocator;

    public DiagnosticLog Log => log;

    /// <summary>The file's content, from text such as <see cref="MergePart.Text"/>.</summary>
    public static byte[] Encode(string text) => Encoding.Latin1.GetBytes(text);

    /// <summary>A name as it stands in such text.</summary>
    public static string ToUtf8(string name) =>
        Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(name));

    public static string FromUtf8(string text) => Encoding.UTF8.GetString(Encode(text));

    /// <summary>
    /// Relocates each word that names a class or resource of the fat jar. Any other word is treated
    /// as the code's strings are, so that a setting's key stays the one that the code asks for.
    /// </summary>
    public string RelocateNamesIn(string text)
    {
        if (relocator.Rules.Count == 0)
        {
            return text;
        }

        var result = new StringBuilder(text.Length);
        var rest = text.AsSpan();
        while (rest.IndexOfAny(NameCharacters) is >= 0 and var start)
        {
            var length = rest[start..].IndexOfAnyExcept(NameCharacters);
            var end = length < 0 ? rest.Length : start + length;
            result.Append(rest[..start]).Append(ToUtf8(RelocateWord(rest[start..end].ToString())));
            rest = rest[end..];
        }

        return result.Append(rest).ToString();
    }

    private static List<MergePart> ReadDistinct(List<PlacedEntry> entries)
    {
        static string Content(PlacedEntry each) =>
            FormattableString.Invariant($"{each.Entry.Crc32} {each.Entry.Size}");

        var distinct = entries.DistinctBy(Content).ToList();
        if (distinct.Sum(each => Math.Min(each.Entry.Size, int.MaxValue)) > TextFile.MaximumBytes)
        {
            throw Problems.LimitExceeded.Exception(
                null,
                $"The copies of '{entries[0].Name}' to merge exceed "
                    + $"{Wording.FileSize(TextFile.MaximumBytes)}.",
                "Give it a JarMerge with Strategy=\"First\" or \"Discard\"."
            );
        }

        return distinct.ConvertAll(each =>
        {
            using var reader = each.Jar.Reader.Fork();
            return new MergePart(each.Jar.Input, reader.Read(each.Entry));
        });
    }

    private string RelocateWord(string word)
    {
        var name = relocator.ClassName(word);
        if (name != word && plan.Holds(ClassFile.EntryOf(name)))
        {
            return name;
        }

        var path = relocator.Path(word);
        return path != word && plan.Holds(path.TrimStart('/')) ? path : relocator.Literal(word);
    }
}
