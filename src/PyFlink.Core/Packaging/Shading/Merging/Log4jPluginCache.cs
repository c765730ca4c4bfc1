using System.Buffers.Binary;
using PyFlink.Core.Formats.Jvm;

namespace PyFlink.Core.Packaging.Shading.Merging;

/// <summary>
/// Merges <c>Log4j2Plugins.dat</c>: a count of categories, each with its name, a count of plugins,
/// and the plugins, as Java's <c>DataOutputStream</c> writes them. The first plugin of a key wins,
/// as it does when Log4j reads the files one by one.
/// </summary>
internal static class Log4jPluginCache
{
    /// <summary>The booleans <c>printable</c> and <c>defer</c>.</summary>
    private const int FlagsLength = 2;

    public static byte[] Merge(Merge merge)
    {
        if (merge.Parts is [var only] && merge.Relocator.Rules.Count == 0)
        {
            return only.Content;
        }

        var union = new OrderedDictionary<string, List<Plugin>>();
        foreach (var part in merge.Parts)
        {
            foreach (var (category, plugins) in Parse(part, merge))
            {
                union.TryAdd(category, []);
                foreach (var plugin in plugins)
                {
                    var className = merge.Relocator.ClassName(plugin.ClassName);
                    union[category].Add(plugin with { ClassName = className });
                }
            }
        }

        try
        {
            return union.Count == 0 ? merge.Parts[0].Content : Format(union);
        }
        catch (OverflowException exception)
        {
            throw Problems.ClassTooLarge.Exception(
                null,
                $"'{merge.Name}' cannot be merged: {exception.Message}.",
                "Leave it out with a JarFilter."
            );
        }
    }

    private static OrderedDictionary<string, List<Plugin>> Parse(MergePart part, Merge merge)
    {
        try
        {
            var categories = new OrderedDictionary<string, List<Plugin>>();
            var reader = new BigEndianReader(part.Content);
            for (var categoriesLeft = reader.Read32(); categoriesLeft > 0; categoriesLeft--)
            {
                var category = ReadText(ref reader).ToLowerInvariant();
                categories.TryAdd(category, []);
                for (var left = reader.Read32(); left > 0; left--)
                {
                    var key = ReadText(ref reader);
                    var className = ReadText(ref reader);
                    var name = ReadText(ref reader);
                    var flags = reader.Read(FlagsLength).ToArray();
                    categories[category].Add(new(key, className, name, flags));
                }
            }

            return categories;
        }
        catch (InvalidDataException exception)
        {
            merge.Log.Report(
                Problems.UnreadablePluginCache.At(
                    part.Input.Location,
                    $"'{merge.Name}' of {part.Input.Name} cannot be read, "
                        + $"because {exception.Message}. Log4j will not find that jar's plugins.",
                    "Get a sound copy of the jar, or leave the file out with a JarFilter."
                )
            );
            return [];
        }
    }

    private static byte[] Format(OrderedDictionary<string, List<Plugin>> categories)
    {
        var output = new MemoryStream();
        WriteCount(output, categories.Count);
        foreach (var (category, all) in categories)
        {
            var plugins = all.DistinctBy(plugin => plugin.Key).ToList();
            ModifiedUtf8.Write(output, category);
            WriteCount(output, plugins.Count);
            foreach (var plugin in plugins)
            {
                ModifiedUtf8.Write(output, plugin.Key);
                ModifiedUtf8.Write(output, plugin.ClassName);
                ModifiedUtf8.Write(output, plugin.Name);
                output.Write(plugin.Flags);
            }
        }

        return output.ToArray();
    }

    private static string ReadText(ref BigEndianReader reader) =>
        ModifiedUtf8.Decode(reader.Read(reader.Read16()));

    private static void WriteCount(MemoryStream output, int count)
    {
        Span<byte> bytes = stackalloc byte[sizeof(int)];
        BinaryPrimitives.WriteInt32BigEndian(bytes, count);
        output.Write(bytes);
    }

    private sealed record Plugin(string Key, string ClassName, string Name, byte[] Flags);
}
