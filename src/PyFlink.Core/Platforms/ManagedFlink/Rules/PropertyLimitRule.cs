using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Platforms.ManagedFlink.Rules;

/// <summary>
/// The property groups keep to the limits of the service's API, which would refuse the deployment.
/// </summary>
internal sealed class PropertyLimitRule : IRule<Application>
{
    private const int MaximumGroups = 50;
    private const int MaximumKeys = 50;
    private const int LongestId = 50;
    private const int LongestText = 2048;

    public void Check(Application application)
    {
        var groups = application.KnowsProperties ? application.Properties.Groups : [];
        if (groups.Count > MaximumGroups)
        {
            application.Report(
                Problems.PropertyLimit,
                groups[MaximumGroups].Location,
                $"There are {groups.Count} property groups with the run options, "
                    + $"and the limit is {MaximumGroups}.",
                "Merge some."
            );
        }

        foreach (var group in groups)
        {
            if (group.Id.Length is 0 or > LongestId || !group.Id.All(IsOfId))
            {
                application.Report(
                    Problems.PropertyLimit,
                    group.Location,
                    $"'{group.Id}' cannot be the id of a property group.",
                    $"Use 1 to {LongestId} letters, digits, '_', '.' and '-'."
                );
            }

            var keys = group.Properties.Count;
            if (keys is 0 or > MaximumKeys)
            {
                application.Report(
                    Problems.PropertyLimit,
                    group.Location,
                    $"The property group '{group.Id}' has {keys} keys, "
                        + $"and must have 1 to {MaximumKeys}.",
                    keys == 0 ? "Remove it." : "Split it."
                );
            }

            foreach (var property in group.Properties.Values)
            {
                Judge(application, group.Id, property);
            }
        }
    }

    private static void Judge(Application application, string group, RuntimeProperty property)
    {
        void Refuse(string subject, string text, string fix) =>
            application.Report(
                Problems.PropertyLimit,
                property.Location,
                $"{subject} has {Length(text)} characters, and must have 1 to {LongestText}.",
                fix
            );

        var (key, value, _) = property;
        if (Length(key) is 0 or > LongestText)
        {
            Refuse($"A key of '{group}'", key, "Rename it.");
        }
        else if (Length(value) is 0 or > LongestText)
        {
            var fix =
                value == "" ? "Give it a value, or remove it." : "Put it in a file of the zip.";
            Refuse($"The value of '{key}' in '{group}'", value, fix);
        }
    }

    private static bool IsOfId(char character) =>
        char.IsAsciiLetterOrDigit(character) || character is '_' or '.' or '-';

    private static int Length(string text) => text.Length - text.Count(char.IsLowSurrogate);
}
