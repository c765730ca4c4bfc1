namespace PyFlink.Core.Resolution.Maven.Poms;

/// <summary>Merges the plugins of a POM, its profiles and its ancestors, as Maven does.</summary>
internal static class BuildPlugins
{
    private const string DefaultGroup = "org.apache.maven.plugins";

    /// <param name="lineage">The POM, then its ancestors.</param>
    public static IEnumerable<Tag> Of(IReadOnlyList<PomFile> lineage)
    {
        var managed = Collect(lineage, build => build["pluginManagement"]);
        Tag WithDefaults(Tag plugin) =>
            managed.Find(each => Key(each) == Key(plugin)) is { } defaults
                ? Merge(plugin, defaults)
                : plugin;

        return Collect(lineage, build => build).Select(WithDefaults).Select(ConfigureExecutions);
    }

    private static List<Tag> Collect(IReadOnlyList<PomFile> lineage, Func<Tag, Tag?> owner)
    {
        var plugins = new List<Tag>();
        foreach (var file in lineage.Reverse())
        {
            var builds = file.Sections.Select(section => section["build"]).OfType<Tag>();
            var declared = builds.SelectMany(build =>
                owner(build)?.List("plugins", "plugin") ?? []
            );
            plugins.AddRange(file == lineage[0] ? declared : Inherited(declared));
        }

        return MergeByKey(plugins);
    }

    private static IEnumerable<Tag> Inherited(IEnumerable<Tag> plugins)
    {
        static IEnumerable<Tag> Inheritable(IEnumerable<Tag> tags) =>
            tags.Where(tag => tag.Flag("inherited", byDefault: true));

        return Inheritable(plugins).Select(plugin => ChangeExecutions(plugin, Inheritable));
    }

    private static Tag ConfigureExecutions(Tag plugin)
    {
        if (plugin["configuration"] is not { } shared)
        {
            return plugin;
        }

        Tag Configure(Tag execution) => Merge(execution, execution with { Children = [shared] });
        return ChangeExecutions(plugin, executions => executions.Select(Configure));
    }

    private static Tag ChangeExecutions(Tag plugin, Func<IEnumerable<Tag>, IEnumerable<Tag>> change)
    {
        Tag Change(Tag child) =>
            child.Name == "executions"
                ? child with
                {
                    Children = [.. change(child.Children)],
                }
                : child;

        return plugin with
        {
            Children = [.. plugin.Children.Select(Change)],
        };
    }

    /// <summary>A later entry overrides an earlier one with its key, in its place.</summary>
    private static List<Tag> MergeByKey(IEnumerable<Tag> entries)
    {
        var groups = entries.GroupBy(Key);
        return
        [
            .. groups.Select(same => same.Aggregate((earlier, later) => Merge(later, earlier))),
        ];
    }

    private static string Key(Tag entry) =>
        entry.Name switch
        {
            "execution" => entry.Value("id") ?? "default",
            "goal" => entry.Text,
            _ => $"{entry.Value("groupId") ?? DefaultGroup}:{entry.Value("artifactId")}",
        };

    /// <summary>Merges two plugins, executions or dependencies.</summary>
    private static Tag Merge(Tag dominant, Tag recessive)
    {
        Tag MergeChild(Tag child) =>
            (child.Name, recessive[child.Name]) switch
            {
                ("configuration", { } other) => MergeConfiguration(child, other),
                ("executions" or "goals" or "dependencies", { } other) => child with
                {
                    Children = MergeByKey([.. other.Children, .. child.Children]),
                },
                _ => child,
            };

        var inherited = recessive.Children.Where(child => dominant[child.Name] is null);
        return dominant with { Children = [.. dominant.Children.Select(MergeChild), .. inherited] };
    }

    /// <summary>Pairs children by name and order, unless <c>combine.*</c> forbids it.</summary>
    private static Tag MergeConfiguration(Tag dominant, Tag recessive)
    {
        if (dominant.Attributes.GetValueOrDefault("combine.self") == "override")
        {
            return dominant;
        }

        var attributes = new Dictionary<string, string>(recessive.Attributes);
        foreach (var (name, value) in dominant.Attributes)
        {
            attributes[name] = value;
        }

        var appends = attributes.GetValueOrDefault("combine.children") == "append";
        return dominant with
        {
            Text = dominant.Text.Length > 0 ? dominant.Text : recessive.Text,
            Attributes = attributes,
            Children = appends
                ? [.. recessive.Children, .. dominant.Children]
                : MergeChildren(dominant, recessive),
        };
    }

    private static List<Tag> MergeChildren(Tag dominant, Tag recessive)
    {
        var unpaired = recessive.Children.ToList();
        var merged = new List<Tag>();
        foreach (var child in dominant.Children)
        {
            if (unpaired.Find(each => each.Name == child.Name) is { } partner)
            {
                merged.Add(MergeConfiguration(child, partner));
                unpaired.Remove(partner);
            }
            else
            {
                merged.Add(child);
            }
        }

        return [.. merged, .. unpaired.Where(child => dominant[child.Name] is null)];
    }
}
