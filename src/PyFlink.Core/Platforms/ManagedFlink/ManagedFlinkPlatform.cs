using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Engines.Flink.Running;
using PyFlink.Core.Engines.Flink.Verifying;
using PyFlink.Core.Engines.Local;
using PyFlink.Core.Engines.Local.Testing;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Platforms.ManagedFlink.Deploying;
using PyFlink.Core.Platforms.ManagedFlink.Publishing;
using PyFlink.Core.Platforms.ManagedFlink.Rules;

namespace PyFlink.Core.Platforms.ManagedFlink;

/// <summary>Amazon Managed Service for Apache Flink.</summary>
internal sealed class ManagedFlinkPlatform : Platform
{
    private static readonly ServiceStart Start = new("/etc/flink/application_properties.json");

    public override string Name => "ManagedFlink";

    public override Property VersionProperty => FlinkProperties.FlinkVersion;

    public override IReadOnlyList<Type> PropertyGroups =>
        [typeof(ServiceProperties), typeof(DeployProperties)];

    public override IReadOnlyList<Property> CheckOptions =>
        [VersionProperty, FlinkProperties.ApplicationPropertiesFile];

    public override IEnumerable<Property> DeployOptions =>
        PropertyGroups.SelectMany(Property.DeclaredBy).Append(FlinkProperties.VerifyBeforeDeploy);

    public override Task PackageAsync(BuildContext context, CancellationToken cancellation) =>
        context.Project.Results<ScalaNote>() is []
            ? ApplicationZip.RunAsync(context, cancellation)
            : ApplicationJar.RunAsync(context, cancellation);

    public override Task<IReadOnlyList<PublishedFile>> PublishAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        PublishChecks.Run(context, cancellation);
        return Task.FromResult(Publication.Write(context, cancellation));
    }

    public override Task<JobPlan?> VerifyAsync(
        BuildContext context,
        Action<string> say,
        CancellationToken cancellation
    ) => new Verification(context, Start, say).RunAsync(cancellation);

    public override async Task DeployAsync(
        BuildContext context,
        Action<string> say,
        CancellationToken cancellation
    )
    {
        if (await DeployGate.PassesAsync(this, context, say, cancellation))
        {
            await Deployment.RunAsync(context, say, cancellation);
        }
    }

    public override ILocalEngine CreateLocalEngine(
        RunConsole console,
        CancellationToken lifetime
    ) => new FlinkSession(console, Start, lifetime);

    public override ITestBed CreateTestBed() => new FlinkTestBed();

    public override void Check(
        string path,
        Target target,
        PropertyGroups? properties,
        DiagnosticLog log,
        CancellationToken cancellation
    ) => ZipChecks.Run(path, target, properties, log, cancellation);

    protected override Target ReadRuntime(Setting version) => ServiceRuntimes.Read(version);
}
