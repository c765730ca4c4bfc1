using System.Text.Json.Nodes;
using PyFlink.Core.Platforms.ManagedFlink.Publishing;

namespace PyFlink.Core.Platforms.ManagedFlink.Deploying;

/// <summary>A call that changes an application. It still lacks the name and the conditional token.</summary>
internal sealed record Change(string Operation, JsonObject Input);

/// <summary>What differs between the project and the application on the service, in words and as calls. It may be nothing.</summary>
internal sealed class UpdatePlan
{
    private readonly ApplicationSettings _settings;
    private readonly RemoteApplication _remote;
    private readonly JsonObject _configuration;

    public UpdatePlan(
        ApplicationSettings settings,
        RemoteApplication remote,
        CodeLocation code,
        PropertyMerge properties
    )
    {
        (_settings, _remote) = (settings, remote);
        ChangesCode = Differs("code", remote.Code?.ToString(), code.ToString());
        Lines.AddRange(properties.Changes);
        var values = settings
            .Values.Where(value =>
                Differs(
                    value.Property,
                    value.FindIn(remote.Configuration)?.ToString(),
                    value.Value.ToString()
                )
            )
            .ToList();

        // A section that turns CUSTOM is sent with all that the project says of it.
        var sections = settings.Values.Where(value =>
            values.Exists(changed => changed.Path[^2] == value.Path[^2])
        );
        _configuration = ApiRequests.ConfigurationUpdate(
            ChangesCode ? code : null,
            properties.Changes is [] ? null : properties.Result,
            sections
        );
        var engine = settings.RuntimeEnvironment;
        var update = new JsonObject
        {
            ["RuntimeEnvironmentUpdate"] = Differs("runtime", remote.RuntimeEnvironment, engine)
                ? engine
                : null,
            ["ServiceExecutionRoleUpdate"] = Differs("role", remote.Role, settings.Role)
                ? settings.Role
                : null,
            ["CloudWatchLoggingOptionUpdates"] = PlanLogging(),
        };
        _configuration["VpcConfigurationUpdates"] = PlanVpc();
        update["ApplicationConfigurationUpdate"] = _configuration.WithoutEmpty();
        if (update.WithoutEmpty().Count > 0)
        {
            // Left out, the restore type might be that of the last start, which may have skipped the snapshot.
            update["RunConfigurationUpdate"] = remote.IsRunning
                ? Restore(settings, remote).ToJson()
                : null;
            Changes.Add(new("update-application", update.WithoutEmpty()));
        }
    }

    public List<string> Lines { get; } = [];

    public List<Change> Changes { get; } = [];

    public bool ChangesCode { get; }

    /// <summary>The service turns AllowNonRestoredState off whenever a request leaves it out, so its value is carried over.</summary>
    public static RestoreSettings Restore(ApplicationSettings settings, RemoteApplication remote) =>
        settings.Restore with
        {
            AllowNonRestoredState = settings.Restore.AllowNonRestoredState
                ?? remote.AllowsNonRestoredState,
        };

    /// <summary>An application that names a version of its code must be told that of the new object.</summary>
    public void UseObjectVersion(string version) =>
        _configuration["ApplicationCodeConfigurationUpdate"]!["CodeContentUpdate"]![
            "S3ContentLocationUpdate"
        ]!["ObjectVersionUpdate"] = version;

    private static string? Listed(IEnumerable<string?> ids) =>
        ids.Any() ? string.Join(' ', ids.Order(StringComparer.Ordinal)) : null;

    private bool Differs(string what, string? current, string? wanted)
    {
        if (wanted is null || wanted == current)
        {
            return false;
        }

        Lines.Add(
            current is null
                ? $"set {what} to {wanted}"
                : $"change {what} from {current} to {wanted}"
        );
        return true;
    }

    private JsonArray? PlanLogging()
    {
        if (!Differs("log stream", _remote.Logging.Text("LogStreamARN"), _settings.LogStream))
        {
            return null;
        }

        if (_remote.Logging.Text("CloudWatchLoggingOptionId") is { } id)
        {
            return new(
                new JsonObject
                {
                    ["CloudWatchLoggingOptionId"] = id,
                    ["LogStreamARNUpdate"] = _settings.LogStream,
                }
            );
        }

        Changes.Add(
            new(
                "add-application-cloud-watch-logging-option",
                new() { ["CloudWatchLoggingOption"] = ApiRequests.LoggingOption(_settings) }
            )
        );
        return null;
    }

    private JsonArray? PlanVpc()
    {
        bool ListDiffers(string member, string[] wanted) =>
            Differs(
                member,
                Listed(_remote.Vpc.Member(member).Elements().Select(id => id.Text())),
                Listed(wanted)
            );

        if (
            !(
                ListDiffers("SubnetIds", _settings.Subnets)
                | ListDiffers("SecurityGroupIds", _settings.SecurityGroups)
            )
        )
        {
            return null;
        }

        if (_remote.Vpc.Text("VpcConfigurationId") is { } id)
        {
            return new(
                new JsonObject
                {
                    ["VpcConfigurationId"] = id,
                    ["SubnetIdUpdates"] = _settings.Subnets.ToJsonArray(),
                    ["SecurityGroupIdUpdates"] = _settings.SecurityGroups.ToJsonArray(),
                }
            );
        }

        Changes.Add(
            new(
                "add-application-vpc-configuration",
                new() { ["VpcConfiguration"] = ApiRequests.Vpc(_settings) }
            )
        );
        return null;
    }
}
