using System.Text.Json.Nodes;
using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Platforms.ManagedFlink.Publishing;

/// <summary>Where a starting job takes its state from: the API's <c>RunConfiguration</c>.</summary>
internal sealed record RestoreSettings(
    string Type,
    string? SnapshotName,
    bool? AllowNonRestoredState
)
{
    public const string Latest = "RESTORE_FROM_LATEST_SNAPSHOT";
    public const string Custom = "RESTORE_FROM_CUSTOM_SNAPSHOT";
    public const string Skip = "SKIP_RESTORE_FROM_SNAPSHOT";

    public static RestoreSettings Read(Project project)
    {
        var type = project[ServiceProperties.ApplicationRestoreType];
        var snapshot = project[ServiceProperties.SnapshotName].Text;
        var allow = project[ServiceProperties.AllowNonRestoredState];
        var implied = snapshot is null ? Latest : Custom;
        var chosen = type.Text is null ? implied : type.Choice(Latest, Custom, Skip);
        if ((chosen == Custom) != (implied == Custom))
        {
            throw type.Invalid($"SnapshotName goes with {Custom}, and with no other type.");
        }

        return new(chosen, snapshot, allow.Text is null ? null : allow.Flag());
    }

    public JsonObject? ToJsonUnlessDefault() =>
        Type == Latest && AllowNonRestoredState is null ? null : ToJson();

    public JsonObject ToJson() =>
        new()
        {
            ["ApplicationRestoreConfiguration"] = new JsonObject
            {
                ["ApplicationRestoreType"] = Type,
                [nameof(SnapshotName)] = SnapshotName,
            }.WithoutEmpty(),
            ["FlinkRunConfiguration"] = new JsonObject
            {
                [nameof(AllowNonRestoredState)] = AllowNonRestoredState ?? false,
            },
        };
}
