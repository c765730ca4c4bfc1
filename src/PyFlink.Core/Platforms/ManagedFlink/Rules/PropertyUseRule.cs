using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Platforms.ManagedFlink.Rules;

/// <summary>The property groups and keys that the code insists on are defined.</summary>
internal sealed class PropertyUseRule : IRule<Application>
{
    private readonly HashSet<string> _reported = [];

    public void Check(Application application)
    {
        var defined = application.Properties.Groups;
        foreach (var use in application.KnowsProperties ? GroupUse.ReadAll(application.Code) : [])
        {
            if (defined.FirstOrDefault(each => each.Id == use.Id) is { } group)
            {
                JudgeKeys(application, use, group);
            }
            else if (!use.IsOptional && _reported.Add(use.Id))
            {
                var near = Spelling.Nearest(use.Id, defined.Select(each => each.Id));
                var key = use.Keys.FirstOrDefault()?.Value ?? "key";
                application.Report(
                    Problems.UndefinedProperty,
                    use.Site,
                    $"The code reads the property group '{use.Id}', which is not defined.",
                    Remedy(application.Advice, near, use.Id, key)
                );
            }
        }
    }

    private static string Remedy(
        Advice advice,
        IReadOnlyList<string> near,
        string group,
        string key
    )
    {
        var hint = near is [var nearest, ..] ? $"There is '{nearest}'. " : "";
        var item = $"""<RuntimeProperty Include="{key}" Group="{group}" Value="..." />""";
        return hint
            + advice.Either(
                $"Add {item}, unless the deployment defines it.",
                "Define it in the application's properties."
            );
    }

    private void JudgeKeys(Application application, GroupUse use, PropertyGroup group)
    {
        foreach (var (key, site) in use.Keys)
        {
            if (!group.Properties.ContainsKey(key) && _reported.Add($"{use.Id} {key}"))
            {
                var near = Spelling.Nearest(key, group.Properties.Keys);
                application.Report(
                    Problems.UndefinedProperty,
                    site,
                    $"The code reads '{key}' from the property group '{use.Id}', "
                        + "which has no such key.",
                    Remedy(application.Advice, near, use.Id, key)
                );
            }
        }
    }
}
