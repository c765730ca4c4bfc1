using PyFlink.Core.Engines.Flink.Running;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Platforms.ManagedFlink.Deploying;

/// <summary>
/// The whole set of property groups to send, since an update may replace them all. What only the
/// service has is kept unless it is pruned. Values may be secrets, so only keys are shown.
/// </summary>
internal sealed class PropertyMerge
{
    public PropertyMerge(PropertyGroups wanted, PropertyGroups current, bool prune)
    {
        foreach (var (group, property) in All(wanted))
        {
            Result.Set(group, property);
            var old = current.Find(group, property.Key);
            if (old?.Value != property.Value)
            {
                Changes.Add($"{(old is null ? "add" : "change")} property {group}/{property.Key}");
            }
        }

        foreach (var (group, property) in All(current))
        {
            if (wanted.Find(group, property.Key) is not null)
            {
                continue;
            }

            // A path into the previous zip would stop this one from starting.
            var isPath =
                group == PropertyGroups.RunOptions
                && BuiltApplication.PathOptions.Contains(property.Key);
            if (prune || isPath)
            {
                Changes.Add($"remove property {group}/{property.Key}");
            }
            else
            {
                Result.Set(group, property);
                Kept.Add($"{group}/{property.Key}");
            }
        }
    }

    public PropertyGroups Result { get; } = new();

    public List<string> Changes { get; } = [];

    public List<string> Kept { get; } = [];

    private static IEnumerable<(string Group, RuntimeProperty Property)> All(
        PropertyGroups groups
    ) =>
        groups.Groups.SelectMany(group =>
            group.Properties.Values.Select(property => (group.Id, property))
        );
}
