using PyFlink.Core.Engines.Flink.Running;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Platforms.ManagedFlink.Publishing;

namespace PyFlink.Core.Platforms.ManagedFlink.Deploying;

/// <summary>
/// Makes the application on the service match the build. Everything that can be refused is refused
/// before the first change.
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

    public Deployment(BuildContext context, IAws aws, Action<string> say)
    {
        _context = context;
        _aws = aws;
        _say = say;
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
        var region = new ApplicationSettings(context.Project).Region;
        var aws = await AwsCli.FindAsync(context, region, cancellation);
        await new Deployment(context, aws, say).RunAsync(cancellation);
    }

    public async Task RunAsync(CancellationToken cancellation)
    {
        try
        {
            await DeployAsync(cancellation);
        }
        catch (AwsException exception)
        {
            throw exception.ToDiagnostic(_settings.Name);
        }
    }

    private async Task DeployAsync(CancellationToken cancellation)
    {
        var found = await _service.FindAsync(cancellation);
        var remote = found is null
            ? await CreateAsync(cancellation)
            : await UpdateAsync(found, cancellation);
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
            var restore = UpdatePlan.Restore(_settings, remote).ToJson();
            var start = new Change(Change.Start, new() { ["RunConfiguration"] = restore });
            remote = await PerformAsync(start, mustRun: true, cancellation);
        }

        var hint = remote.IsRunning ? "" : " Deploy with --start to start it.";
        _say($"{_settings.Name} is {remote.Status}, at version {remote.Version}.{hint}");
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
        var properties = _application.Properties;
        List<string> plan =
        [
            $"create it on {_settings.Engine.Name}, as {_settings.Role}",
            $"set code to {location}",
            .. new PropertyMerge(properties, current: new(), prune: false).Changes,
        ];
        if (!Announce(plan, isRunning: false))
        {
            return null;
        }

        await UploadAsync(location, cancellation);
        _say("Creating");
        var request = ApiRequests.Create(_settings, _settings.Role, location, properties);
        return await PerformAsync(new(Change.Create, request), mustRun: false, cancellation);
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

        var guard = new StateGuard(_context, _settings, remote, _options);
        guard.Check(updates: plan.Changes is not []);
        if (properties.Kept is not [])
        {
            var kept = string.Join(", ", properties.Kept);
            _say(
                $"Keeping properties that the project does not set (--prune removes them): {kept}"
            );
        }

        if (!Announce(plan.Lines, remote.IsRunning))
        {
            return null;
        }

        var objectVersion = plan.ChangesCode ? await UploadAsync(location, cancellation) : null;
        if (objectVersion is not null && remote.PinsObjectVersion)
        {
            plan.UseObjectVersion(objectVersion);
        }

        foreach (var (operation, input) in plan.Changes)
        {
            _say(operation == Change.Update ? "Updating" : $"Updating ({operation})");
            var guarded = new Change(operation, remote.Guard(input));
            remote = await PerformAsync(guarded, remote.IsRunning, cancellation);
        }

        return remote;
    }

    /// <returns>Whether to go ahead.</returns>
    private bool Announce(List<string> changes, bool isRunning)
    {
        List<string> lines = [.. changes];
        if (isRunning && changes is not [])
        {
            lines.Add("restart its job");
        }
        else if (!isRunning && _options.Start)
        {
            lines.Add("start it");
        }

        var plan = lines is [] ? " nothing to change." : "\n  " + string.Join("\n  ", lines);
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
        var response = await _service.CallAsync(change.Operation, change.Input, cancellation);
        var outcome = await _service.WaitAsync(response, cancellation);
        var application = outcome.Application;
        if (!outcome.Failed && (application.IsRunning || !mustRun))
        {
            return application;
        }

        var log = new DriverLog(_aws, _options.PollInterval);
        throw Failure(change, outcome, await log.ExplainAsync(application, since, cancellation));
    }

    private DiagnosticException Failure(Change change, Outcome outcome, string explanation)
    {
        var what = change.Operation switch
        {
            Change.Start => "did not start",
            _ when outcome.RolledBack => "was rolled back",
            _ => "was not updated",
        };
        var state = $"{outcome.Application.Status} at version {outcome.Application.Version}";
        var reason = outcome.Error is null
            ? ""
            : $" The service says: {TextFile.Lines(outcome.Error.Trim())[0]}";
        var problem = outcome.RolledBack ? Problems.RolledBack : Problems.DeploymentFailed;
        return problem.Exception(
            null,
            $"{_settings.Name} {what}, and is {state}.{reason}\n{explanation}",
            "Mend the cause and deploy again. "
                + "A permission that the role lacks fails in the same way as a fault in the code."
        );
    }

    private DiagnosticException Missing(string purpose, params string?[] settings) =>
        Problems.MissingDeploySetting.Exception(
            _context.Project.Location,
            $"{purpose} needs {Wording.List(settings.OfType<string>())}.",
            "Set each in the project, or pass its option."
        );
}
