using System.Text.Json.Nodes;
using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Platforms.ManagedFlink.Publishing;

/// <summary>Where a job that starts or restarts takes its state from: the API's <c>RunConfiguration</c>.</summary>
internal sealed record RestoreSettings(
    string Type,
    string? SnapshotName,
    bool? AllowNonRestoredState
)
{
    public const string Latest = "RESTORE_FROM_LATEST_SNAPSHOT";
    public const string Custom = "RESTORE_FROM_CUSTOM_SNAPSHOT";
    public const string Skip = "SKIP_RESTORE_FROM_SNAPSHOT";

    public bool IsDefault => this is { Type: Latest, AllowNonRestoredState: null };

    public static RestoreSettings Read(Project project)
    {
        var (type, snapshot, allow) = (
            project[ServiceProperties.ApplicationRestoreType],
            project[ServiceProperties.SnapshotName],
            project[ServiceProperties.AllowNonRestoredState]
        );
        var chosen =
            type.Text is not null ? type.Choice(Latest, Custom, Skip)
            : snapshot.Text is null ? Latest
            : Custom;
        return (chosen == Custom) == (snapshot.Text is not null)
            ? new(chosen, snapshot.Text, allow.Text is null ? null : allow.Flag())
            : throw type.Invalid($"SnapshotName goes with {Custom}, and with no other type.");
    }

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
