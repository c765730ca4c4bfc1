using PyFlink.Core.Engines.Local;
using PyFlink.Core.Engines.Local.Testing;
using PyFlink.Core.Engines.Spark;
using PyFlink.Core.Engines.Spark.Running;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Platforms.OciDataFlow.Rules;

namespace PyFlink.Core.Platforms.OciDataFlow;

/// <summary>OCI Data Flow, which runs Spark. Its users upload the archive themselves.</summary>
internal sealed class DataFlowPlatform : Platform
{
    public override string Name => "OciDataFlow";

    public override Property VersionProperty => DataFlowProperties.SparkVersion;

    public override IReadOnlyList<Type> PropertyGroups => [typeof(DataFlowProperties)];

    public override Task<IReadOnlyList<ProjectItem>> ExpandConnectorsAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var spark = context.Project.Target.Engine;
        foreach (var item in context.Project.Items(ItemKinds.FlinkConnector))
        {
            context.Log.Report(
                Problems.ConnectorUnavailable.At(
                    item.Location,
                    $"'{item.Include.Trim()}' is for Flink, and the project targets {spark.Name}.",
                    "Name Spark's own connector in a MavenReference."
                )
            );
        }

        return Task.FromResult<IReadOnlyList<ProjectItem>>([]);
    }

    public override Task<IReadOnlyList<FlinkLibrary>> BuildLibraryAsync(
        BuildContext context,
        CancellationToken cancellation
    ) =>
        throw context
            .Project[TargetProperties.DeployTarget]
            .Invalid("A library is built for Flink: remove DeployTarget, or OutputType.");

    public override Task PackageAsync(BuildContext context, CancellationToken cancellation) =>
        DataFlowArchive.RunAsync(context, cancellation);

    public override Task<IReadOnlyList<PublishedFile>> PublishAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var archive = BuildOutputs.Find(context.Project);
        var file = new PublishedFile(archive, Path.GetFileName(archive), context.Project.Location);
        return Task.FromResult<IReadOnlyList<PublishedFile>>([file]);
    }

    public override Task DeployAsync(
        BuildContext context,
        Action<string> say,
        CancellationToken cancellation
    ) =>
        throw Problems.NoApplication.Exception(
            context.Project.Location,
            $"{context.Project.Name} is not an application for Managed Service for Apache Flink.",
            "Use `dotnet publish`, and upload what it writes."
        );

    public override ILocalEngine CreateLocalEngine(
        RunConsole console,
        CancellationToken lifetime
    ) => new SparkRun(console, UnpackedArchive.CreateAsync);

    public override ITestBed CreateTestBed() => new SparkTestBed(UnpackedArchive.CreateAsync);

    public override bool Recognises(ZipReader zip) => ArchiveValidation.Resembles(zip);

    public override void Check(
        string path,
        Target target,
        PropertyGroups? properties,
        DiagnosticLog log,
        CancellationToken cancellation
    ) => ArchiveValidation.CheckFile(path, target, log, cancellation);

    /// <summary>
    /// Understands 3.5.0 and 3.5. There is no default: an archive fits one version.
    /// </summary>
    protected override Target ReadRuntime(Setting version)
    {
        var all = Target.ReadAll("data-flow-runtimes.tsv", release => new SparkEngine(release));
        bool IsMeant(Engine spark) =>
            version.Text == spark.Release || version.Text == $"{spark.Number}";

        if (all.Find(runtime => IsMeant(runtime.Engine)) is { } found)
        {
            return found with { MountPath = ArchiveFolders.Mount };
        }

        var cause = version.Text is null
            ? $"{version.Name} is not set."
            : $"{version.Name} '{version.Text}' is not a runtime of OCI Data Flow.";
        var versions = Wording.List(all.Select(runtime => runtime.Engine.Version), "or");
        throw Problems.UnknownRuntime.Exception(version.Location, cause, $"Set it to {versions}.");
    }
}
