using PyFlink.Core.Engines.Flink.Applications;
using static System.FormattableString;

namespace PyFlink.Core.Engines.Flink.Rules.Zip;

/// <summary>The property groups keep to the limits of the service's API, which would refuse the deployment.</summary>
internal static class PropertyLimitCheck
{
    private const int MaximumGroups = 50;
    private const int MaximumKeys = 50;
    private const int LongestId = 50;
    private const int LongestText = 2048;

    public static void Run(Application application)
    {
        void Refuse(Location location, string cause, string fix) =>
            application.Report(Problems.PropertyLimit.At(location, cause, fix));

        var groups = application.KnowsProperties ? application.Properties.Groups : [];
        if (groups.Count > MaximumGroups)
        {
            Refuse(
                groups[MaximumGroups].Location,
                Invariant(
                    $"There are {groups.Count} property groups with the run options, and the limit is {MaximumGroups}."
                ),
                "Merge some."
            );
        }

        foreach (var group in groups)
        {
            if (
                group.Id.Length is 0 or > LongestId
                || !group.Id.All(character =>
                    char.IsAsciiLetterOrDigit(character) || character is '_' or '.' or '-'
                )
            )
            {
                Refuse(
                    group.Location,
                    $"'{group.Id}' cannot be the id of a property group.",
                    Invariant($"Use 1 to {LongestId} letters, digits, '_', '.' and '-'.")
                );
            }

            if (group.Properties.Count is 0 or > MaximumKeys)
            {
                Refuse(
                    group.Location,
                    Invariant(
                        $"The property group '{group.Id}' has {group.Properties.Count} keys, and must have 1 to {MaximumKeys}."
                    ),
                    group.Properties.Count == 0 ? "Remove it." : "Split it."
                );
            }

            foreach (var (key, value, location) in group.Properties.Values)
            {
                if (Length(key) is 0 or > LongestText)
                {
                    Refuse(
                        location,
                        Invariant(
                            $"A key of '{group.Id}' has {Length(key)} characters, and must have 1 to {LongestText}."
                        ),
                        "Rename it."
                    );
                }
                else if (Length(value) is 0 or > LongestText)
                {
                    Refuse(
                        location,
                        Invariant(
                            $"The value of '{key}' in '{group.Id}' has {Length(value)} characters, and must have 1 to {LongestText}."
                        ),
                        value.Length == 0
                            ? "Give it a value, or remove it."
                            : "Put it in a file of the zip."
                    );
                }
            }
        }
    }

    private static int Length(string text) => text.Length - text.Count(char.IsLowSurrogate);
}
