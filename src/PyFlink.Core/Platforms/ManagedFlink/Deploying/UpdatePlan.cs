using System.Text.Json.Nodes;
using PyFlink.Core.Platforms.ManagedFlink.Publishing;

namespace PyFlink.Core.Platforms.ManagedFlink.Deploying;

/// <summary>A call that changes an application. It still lacks the name and the token.</summary>
internal sealed record Change(string Operation, JsonObject Input)
{
    public const string Create = "create-application";
    public const string Start = "start-application";
    public const string Update = "update-application";
}

/// <summary>How the service's application differs from the project, in words and calls.</summary>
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
        _settings = settings;
        _remote = remote;
        ChangesCode = Differs("code", remote.Code?.ToString(), code.ToString());
        Lines.AddRange(properties.Changes);
        _configuration = ApiRequests.ConfigurationUpdate(
            ChangesCode ? code : null,
            properties.Changes is [] ? null : properties.Result,
            PlanValues()
        );

        var runtime = settings.RuntimeEnvironment;
        var changesRuntime = Differs("runtime", remote.RuntimeEnvironment, runtime);
        var changesRole = Differs("role", remote.Role, settings.Role);
        var update = new JsonObject
        {
            ["RuntimeEnvironmentUpdate"] = changesRuntime ? runtime : null,
            ["ServiceExecutionRoleUpdate"] = changesRole ? settings.Role : null,
            ["CloudWatchLoggingOptionUpdates"] = PlanLogging(),
        };
        _configuration["VpcConfigurationUpdates"] = PlanVpc();
        update["ApplicationConfigurationUpdate"] = _configuration.WithoutEmpty();
        if (update.WithoutEmpty().Count == 0)
        {
            return;
        }

        if (remote.IsRunning)
        {
            // Left out, the restore type might be the last start's, which may skip the snapshot.
            update["RunConfigurationUpdate"] = Restore(settings, remote).ToJson();
        }

        Changes.Add(new(Change.Update, update));
    }

    public List<string> Lines { get; } = [];

    public List<Change> Changes { get; } = [];

    public bool ChangesCode { get; }

    /// <summary>Carries AllowNonRestoredState over: a request without it turns it off.</summary>
    public static RestoreSettings Restore(ApplicationSettings settings, RemoteApplication remote) =>
        settings.Restore with
        {
            AllowNonRestoredState = settings.Restore.AllowNonRestoredState
                ?? remote.AllowsNonRestoredState,
        };

    /// <summary>An application that pins its code's version must be told the new one.</summary>
    public void UseObjectVersion(string version)
    {
        var content = _configuration["ApplicationCodeConfigurationUpdate"]!["CodeContentUpdate"]!;
        content["S3ContentLocationUpdate"]!["ObjectVersionUpdate"] = version;
    }

    private static string? Listed(IEnumerable<string?> ids) =>
        ids.Any() ? string.Join(' ', ids.Order(StringComparer.Ordinal)) : null;

    private bool Differs(string what, string? current, string? wanted)
    {
        if (wanted is null || wanted == current)
        {
            return false;
        }

        var change = current is null ? $"set {what}" : $"change {what} from {current}";
        Lines.Add($"{change} to {wanted}");
        return true;
    }

    /// <summary>A section that turns CUSTOM is sent with all that the project says of it.</summary>
    private IEnumerable<ConfigurationValue> PlanValues()
    {
        HashSet<string> changed = [];
        foreach (var value in _settings.Values)
        {
            var current = value.FindIn(_remote.Configuration)?.ToString();
            if (Differs(value.Property, current, value.Value.ToString()))
            {
                changed.Add(value.Section);
            }
        }

        return _settings.Values.Where(value => changed.Contains(value.Section));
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

        var input = new JsonObject
        {
            ["CloudWatchLoggingOption"] = ApiRequests.LoggingOption(_settings),
        };
        Changes.Add(new("add-application-cloud-watch-logging-option", input));
        return null;
    }

    private JsonArray? PlanVpc()
    {
        bool ListDiffers(string member, string[] wanted)
        {
            var current = _remote.Vpc.Member(member).Elements().Select(id => id.Text());
            return Differs(member, Listed(current), Listed(wanted));
        }

        var changesSubnets = ListDiffers("SubnetIds", _settings.Subnets);
        var changesGroups = ListDiffers("SecurityGroupIds", _settings.SecurityGroups);
        if (!changesSubnets && !changesGroups)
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

        var input = new JsonObject { ["VpcConfiguration"] = ApiRequests.Vpc(_settings) };
        Changes.Add(new("add-application-vpc-configuration", input));
        return null;
    }
}
