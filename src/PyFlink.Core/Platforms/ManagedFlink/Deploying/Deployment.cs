using System.Text.Json.Nodes;
using PyFlink.Core.Engines.Flink.Running;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Platforms.ManagedFlink.Publishing;

namespace PyFlink.Core.Platforms.ManagedFlink.Deploying;

/// <summary>
/// Makes the application on the service match the build. Everything that can be refused is refused before the first change.
/// </summary>
internal sealed class Deployment
{
    /// <summary>This machine's clock may be ahead of CloudWatch's.</summary>
    private static readonly TimeSpan ClockSlack = TimeSpan.FromSeconds(30);

    private readonly BuildContext _context;
    private readonly BuiltApplication _application;
    private readonly ApplicationSettings _settings;
    private readonly DeployOptions _options;
    private readonly CodeObject _code;
    private readonly IAws _aws;
    private readonly FlinkService _service;
    private readonly Action<string> _say;

    internal Deployment(BuildContext context, IAws aws, Action<string> say)
    {
        (_context, _aws, _say) = (context, aws, say);
        _application = BuiltApplication.Open(context.Project);
        _settings = new(context.Project);
        _options = new(context.Project);
        _code = CodeObject.Of(_application.Path, _settings.Name);
        _service = new(aws, _settings.Name, _options, say);
    }

    /// <param name="say">Takes the plan and the progress, a line at a time.</param>
    public static async Task RunAsync(
        BuildContext context,
        Action<string> say,
        CancellationToken cancellation
    )
    {
        // What is wrong with the project is told before what is wrong with the machine.
        BuiltApplication.Open(context.Project);
        var aws = await AwsCli.FindAsync(
            context,
            new ApplicationSettings(context.Project).Region,
            cancellation
        );
        await new Deployment(context, aws, say).RunAsync(cancellation);
    }

    internal async Task RunAsync(CancellationToken cancellation)
    {
        try
        {
            var remote = await _service.FindAsync(cancellation);
            remote = await (
                remote is null ? CreateAsync(cancellation) : UpdateAsync(remote, cancellation)
            );
            if (remote is null)
            {
                _say(
                    _options.DryRun
                        ? "This was a dry run: nothing was changed."
                        : "Nothing was changed."
                );
                return;
            }

            if (_options.Start && !remote.IsRunning)
            {
                _say("Starting");
                var start = new JsonObject
                {
                    ["RunConfiguration"] = UpdatePlan.Restore(_settings, remote).ToJson(),
                };
                remote = await PerformAsync(
                    new("start-application", start),
                    mustRun: true,
                    cancellation
                );
            }

            var hint = remote.IsRunning ? "" : " Deploy with --start to start it.";
            _say($"{_settings.Name} is {remote.Status}, at version {remote.Version}.{hint}");
        }
        catch (AwsException exception)
        {
            throw exception.ToDiagnostic(_settings.Name);
        }
    }

    /// <returns>Null when it stopped at the plan.</returns>
    private async Task<RemoteApplication?> CreateAsync(CancellationToken cancellation)
    {
        var location = CodeBucket.Locate(_code, _settings, null, _aws.Region);
        if (location is null || _settings.Role is null || _settings.Engine is null)
        {
            throw Missing(
                $"{_settings.Name} does not exist in {_aws.Region}, and creating it",
                location is null ? "CodeBucket (--bucket)" : null,
                _settings.Role is null ? "ServiceExecutionRole (--role)" : null,
                _settings.Engine is null ? "FlinkVersion (--flink-version)" : null
            );
        }

        await CodeBucket.CheckRegionAsync(_context, _aws, location.Bucket, cancellation);
        string[] lines =
        [
            $"create it on {_settings.Engine.Name}, as {_settings.Role}",
            $"set code to {location}",
        ];
        if (
            !Announce(
                [
                    .. lines,
                    .. new PropertyMerge(_application.Properties, new(), prune: false).Changes,
                ],
                isRunning: false
            )
        )
        {
            return null;
        }

        await UploadAsync(location, cancellation);
        _say("Creating");
        var request = ApiRequests.Create(
            _settings,
            _settings.Role,
            location,
            _application.Properties
        );
        return await PerformAsync(new("create-application", request), mustRun: false, cancellation);
    }

    /// <returns>Null when it stopped at the plan.</returns>
    private async Task<RemoteApplication?> UpdateAsync(
        RemoteApplication remote,
        CancellationToken cancellation
    )
    {
        if (remote.RuntimeEnvironment?.StartsWith("FLINK-", StringComparison.Ordinal) != true)
        {
            throw Problems.NotAFlinkApplication.Exception(
                _context.Project[ServiceProperties.ApplicationName].Location,
                $"{_settings.Name} in {_aws.Region} has the runtime {remote.RuntimeEnvironment}.",
                "Set ApplicationName to another name."
            );
        }

        var location = CodeBucket.Locate(_code, _settings, remote, _aws.Region)
            ?? throw Missing($"Updating {_settings.Name}", "CodeBucket (--bucket)");
        var properties = new PropertyMerge(
            _application.Properties,
            remote.Properties(),
            _options.Prune
        );
        var plan = new UpdatePlan(_settings, remote, location, properties);
        if (plan.ChangesCode)
        {
            await CodeBucket.CheckRegionAsync(_context, _aws, location.Bucket, cancellation);
        }

        new StateGuard(_context, _settings, remote, _options).Check(
            updates: plan.Changes is not []
        );
        if (properties.Kept is not [])
        {
            _say(
                $"Keeping properties that the project does not set (--prune removes them): {string.Join(", ", properties.Kept)}"
            );
        }

        if (!Announce(plan.Lines, remote.IsRunning))
        {
            return null;
        }

        if (
            plan.ChangesCode
            && await UploadAsync(location, cancellation) is { } version
            && remote.PinsObjectVersion
        )
        {
            plan.UseObjectVersion(version);
        }

        foreach (var change in plan.Changes)
        {
            _say(
                change.Operation == "update-application"
                    ? "Updating"
                    : $"Updating ({change.Operation})"
            );
            remote = await PerformAsync(
                change with
                {
                    Input = remote.Guard(change.Input),
                },
                remote.IsRunning,
                cancellation
            );
        }

        return remote;
    }

    /// <returns>Whether to go ahead.</returns>
    private bool Announce(List<string> changes, bool isRunning)
    {
        var consequence =
            !isRunning && _options.Start ? "start it"
            : isRunning && changes is not [] ? "restart its job"
            : null;
        string[] lines = consequence is null ? [.. changes] : [.. changes, consequence];
        var plan = lines is []
            ? " nothing to change."
            : string.Concat(lines.Select(line => $"\n  {line}"));
        _say($"{_settings.Name} in {_aws.Region}:{plan}");
        return !_options.DryRun && !_context.Log.HasErrors;
    }

    private Task<string?> UploadAsync(CodeLocation location, CancellationToken cancellation)
    {
        _say($"Uploading {Wording.FileSize(new FileInfo(_code.Path).Length)}");
        return _aws.UploadAsync(_code, location, cancellation);
    }

    private async Task<RemoteApplication> PerformAsync(
        Change change,
        bool mustRun,
        CancellationToken cancellation
    )
    {
        var since = DateTimeOffset.UtcNow - ClockSlack;
        var outcome = await _service.WaitAsync(
            await _service.CallAsync(change.Operation, change.Input, cancellation),
            cancellation
        );
        var application = outcome.Application;
        if (!outcome.Failed && (application.IsRunning || !mustRun))
        {
            return application;
        }

        var what =
            change.Operation == "start-application" ? "did not start"
            : outcome.RolledBack ? "was rolled back"
            : "was not updated";
        var reason = outcome.Error is null
            ? ""
            : $" The service says: {TextFile.Lines(outcome.Error.Trim())[0]}";
        var log = await new DriverLog(_aws, _options.PollInterval).ExplainAsync(
            application,
            since,
            cancellation
        );
        throw (outcome.RolledBack ? Problems.RolledBack : Problems.DeploymentFailed).Exception(
            null,
            $"{_settings.Name} {what}, and is {application.Status} at version {application.Version}.{reason}\n{log}",
            "Mend the cause and deploy again. A permission that the role lacks fails in the same way as a fault in the code."
        );
    }

    private DiagnosticException Missing(string purpose, params string?[] settings) =>
        Problems.MissingDeploySetting.Exception(
            _context.Project.Location,
            $"{purpose} needs {Wording.List(settings.OfType<string>())}.",
            "Set each in the project, or pass its option."
        );
}
