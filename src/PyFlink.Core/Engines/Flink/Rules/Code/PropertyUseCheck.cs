using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>The property groups and keys that the code insists on are defined.</summary>
internal static class PropertyUseCheck
{
    public static void Run(Application application)
    {
        var defined = application.Properties.Groups;
        var reported = new HashSet<string>();
        foreach (var use in application.KnowsProperties ? GroupUse.ReadAll(application.Code) : [])
        {
            if (defined.FirstOrDefault(each => each.Id == use.Id) is not { } group)
            {
                if (!use.IsOptional && reported.Add(use.Id))
                {
                    Report(
                        application,
                        use.Site,
                        $"The code reads the property group '{use.Id}', which is not defined.",
                        Spelling.Nearest(use.Id, defined.Select(each => each.Id)),
                        use.Id,
                        use.Keys is [var first, ..] ? first.Value : "key"
                    );
                }

                continue;
            }

            foreach (
                var key in use.Keys.Where(key =>
                    !group.Properties.ContainsKey(key.Value)
                    && reported.Add($"{use.Id} {key.Value}")
                )
            )
            {
                Report(
                    application,
                    key.Site,
                    $"The code reads '{key.Value}' from the property group '{use.Id}', which has no such key.",
                    Spelling.Nearest(key.Value, group.Properties.Keys),
                    use.Id,
                    key.Value
                );
            }
        }
    }

    private static void Report(
        Application application,
        Site site,
        string cause,
        IReadOnlyList<string> near,
        string group,
        string key
    ) =>
        application.Report(
            Problems.UndefinedProperty,
            site,
            cause,
            (near is [var nearest, ..] ? $"There is '{nearest}'. " : "")
                + application.Advice.Either(
                    $"""Add <RuntimeProperty Include="{key}" Group="{group}" Value="..." />, unless the deployment defines it.""",
                    "Define it in the application's properties."
                )
        );
}
