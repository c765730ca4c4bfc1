using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Packaging.Shading.Merging;

/// <summary>Makes one file from all the entries of its name. Null leaves it out.</summary>
internal delegate byte[]? Merger(Merge merge);

/// <param name="Merger">Null when the first entry wins, or none does.</param>
/// <param name="DiscardedBy">How a message names the rule, when it leaves the entries out.</param>
internal sealed record MergeRule(PathPattern[] Entries, Merger? Merger, string? DiscardedBy = null);

/// <summary>The <c>JarMerge</c> items, then the defaults. The first match decides.</summary>
internal sealed class MergeRules(Project project)
{
    private static readonly string[] LegalNames = ["LICENSE", "LICENCE", "NOTICE", "COPYING"];
    private static readonly string[] NotProse =
    [
        ".properties",
        ".xml",
        ".json",
        ".jar",
        ".pdf",
        ".key",
        ".lic",
        ".dat",
    ];
    private static readonly MergeRule Legal = new([], TextMergers.Legal);

    private static readonly MergeRule[] Defaults =
    [
        Rule(TextMergers.Lines, ServiceFile.Folder + "*", "META-INF/spring/*.imports"),
        Rule(
            TextMergers.Lines,
            "**/execution.interceptors",
            "**/request.handlers",
            "**/request.handler2s"
        ),
        Rule(TextMergers.Hocon, "reference.conf", "reference-overrides.conf"),
        Rule(Log4jPluginCache.Merge, "**/Log4j2Plugins.dat"),
        Rule(
            PropertiesMergers.FirstValue,
            "META-INF/spring.handlers",
            "META-INF/spring.schemas",
            "META-INF/spring.tooling"
        ),
        Rule(
            PropertiesMergers.JoinedLists,
            "META-INF/spring.factories",
            "META-INF/spring/aot.factories"
        ),
        Rule(TextMergers.Legal, "META-INF/license/**", "META-INF/licenses/**"),
    ];

    private readonly MergeRule[] _own = [.. project.Items(ItemKinds.JarMerge).ConvertAll(Read)];

    /// <summary>A rule may name an entry as it was or as it is after relocation.</summary>
    public MergeRule? For(string oldName, string newName)
    {
        var own = Find(_own, oldName) ?? (newName == oldName ? null : Find(_own, newName));
        if (own is not null || ClassFile.IsClassEntry(oldName))
        {
            return own;
        }

        return Find(Defaults, oldName) ?? (IsLegal(oldName) ? Legal : null);
    }

    private static MergeRule Rule(Merger merger, params string[] patterns) =>
        new(Array.ConvertAll(patterns, text => new PathPattern(text)), merger);

    private static MergeRule? Find(MergeRule[] rules, string name)
    {
        foreach (var rule in rules)
        {
            if (PathPattern.AnyMatches(rule.Entries, name))
            {
                return rule;
            }
        }

        return null;
    }

    /// <summary>LICENSE or META-INF/NOTICE.md, but not a program's license.properties.</summary>
    private static bool IsLegal(string name)
    {
        var file = name.StartsWith("META-INF/", StringComparison.Ordinal)
            ? name["META-INF/".Length..]
            : name;
        return !file.Contains('/')
            && !NotProse.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase)
            && Array.Exists(LegalNames, word =>
                file.Contains(word, StringComparison.OrdinalIgnoreCase)
            );
    }

    private static MergeRule Read(ProjectItem item)
    {
        var entries = PathPattern.ListOf(item["Entries"]);
        if (entries.Length == 0)
        {
            var fix =
                $"Give the JarMerge '{item.Include}' the entries that it is for, "
                + "such as META-INF/*.conf.";
            throw item["Entries"].Invalid(fix);
        }

        var strategy = item["Strategy"];
        return strategy.Text?.ToLowerInvariant() switch
        {
            "append" => new(entries, TextMergers.Append),
            "lines" => new(entries, TextMergers.Lines),
            "properties" => new(entries, PropertiesMergers.FirstValue),
            "first" => new(entries, null),
            "discard" => new(entries, null, $"the JarMerge '{item.Include}'"),
            _ => throw strategy.Invalid("Write Append, Lines, Properties, First or Discard."),
        };
    }
}
