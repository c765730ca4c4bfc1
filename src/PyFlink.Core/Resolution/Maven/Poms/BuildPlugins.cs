namespace PyFlink.Core.Resolution.Maven.Poms;

/// <summary>Merges the plugins of a POM, its profiles and its ancestors, as Maven does.</summary>
internal static class BuildPlugins
{
    /// <param name="lineage">The POM, then its ancestors.</param>
    public static IEnumerable<Tag> Of(IReadOnlyList<PomFile> lineage)
    {
        var managed = Collect(lineage, build => build["pluginManagement"]);
        return Collect(lineage, build => build)
            .Select(plugin =>
                managed.Find(each => Key(each) == Key(plugin)) is { } defaults
                    ? Merge(plugin, defaults)
                    : plugin
            )
            .Select(ConfigureExecutions);
    }

    private static List<Tag> Collect(IReadOnlyList<PomFile> lineage, Func<Tag, Tag?> owner) =>
        MergeByKey(
            lineage
                .Reverse()
                .SelectMany(file =>
                    file.Sections.SelectMany(section =>
                            (section["build"] is { } build ? owner(build) : null)?.List(
                                "plugins",
                                "plugin"
                            ) ?? []
                        )
                        .Select(plugin => file == lineage[0] ? plugin : Inheritable(plugin))
                        .OfType<Tag>()
                )
        );

    private static Tag? Inheritable(Tag plugin) =>
        plugin.Flag("inherited", byDefault: true)
            ? ChangeExecutions(plugin, executions =>
                executions.Where(execution => execution.Flag("inherited", byDefault: true))
            )
            : null;

    private static Tag ConfigureExecutions(Tag plugin) =>
        plugin["configuration"] is { } shared
            ? ChangeExecutions(plugin, executions =>
                executions.Select(execution =>
                    Merge(execution, execution with { Children = [shared] })
                )
            )
            : plugin;

    private static Tag ChangeExecutions(
        Tag plugin,
        Func<IEnumerable<Tag>, IEnumerable<Tag>> change
    ) =>
        plugin with
        {
            Children =
            [
                .. plugin.Children.Select(child =>
                    child.Name == "executions"
                        ? child with
                        {
                            Children = [.. change(child.Children)],
                        }
                        : child
                ),
            ],
        };

    /// <summary>Of two entries with one key, the later overrides the earlier and takes its place.</summary>
    private static List<Tag> MergeByKey(IEnumerable<Tag> entries) =>
        [
            .. entries
                .GroupBy(Key)
                .Select(same => same.Aggregate((earlier, later) => Merge(later, earlier))),
        ];

    private static string Key(Tag entry) =>
        entry.Name switch
        {
            "execution" => entry.Value("id") ?? "default",
            "goal" => entry.Text,
            _ =>
                $"{entry.Value("groupId") ?? "org.apache.maven.plugins"}:{entry.Value("artifactId")}",
        };

    /// <summary>Merges two plugins, executions or dependencies.</summary>
    private static Tag Merge(Tag dominant, Tag recessive) =>
        dominant with
        {
            Children =
            [
                .. dominant.Children.Select(child =>
                    (child.Name, recessive[child.Name]) switch
                    {
                        ("configuration", { } other) => MergeConfiguration(child, other),
                        ("executions" or "goals" or "dependencies", { } other) => child with
                        {
                            Children = MergeByKey([.. other.Children, .. child.Children]),
                        },
                        _ => child,
                    }
                ),
                .. recessive.Children.Where(child => dominant[child.Name] is null),
            ],
        };

    /// <summary>Children of one name are paired in order, unless <c>combine.self</c> or <c>combine.children</c> says otherwise.</summary>
    private static Tag MergeConfiguration(Tag dominant, Tag recessive)
    {
        if (dominant.Attributes.GetValueOrDefault("combine.self") == "override")
        {
            return dominant;
        }

        var attributes = recessive
            .Attributes.Concat(dominant.Attributes)
            .GroupBy(pair => pair.Key)
            .ToDictionary(same => same.Key, same => same.Last().Value);
        var partners = recessive
            .Children.GroupBy(child => child.Name)
            .ToDictionary(same => same.Key, same => new Queue<Tag>(same));
        return dominant with
        {
            Text = dominant.Text.Length > 0 ? dominant.Text : recessive.Text,
            Attributes = attributes,
            Children =
                attributes.GetValueOrDefault("combine.children") == "append"
                    ? [.. recessive.Children, .. dominant.Children]
                    :
                    [
                        .. dominant.Children.Select(child =>
                            partners.TryGetValue(child.Name, out var left)
                            && left.TryDequeue(out var partner)
                                ? MergeConfiguration(child, partner)
                                : child
                        ),
                        .. recessive.Children.Where(child => dominant[child.Name] is null),
                    ],
        };
    }
}
