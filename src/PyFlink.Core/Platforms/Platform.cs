using PyFlink.Core.Engines.Flink.Verifying;
using PyFlink.Core.Engines.Local;
using PyFlink.Core.Engines.Local.Testing;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Packaging.Libraries;
using PyFlink.Core.Resolution.Connectors;

namespace PyFlink.Core.Platforms;

/// <summary>
/// A place where applications run. It names its engine, and does the steps that differ from one
/// place to another. Nothing below this folder asks which it is.
/// </summary>
internal abstract class Platform
{
    /// <summary>Its value of <c>DeployTarget</c>.</summary>
    public abstract string Name { get; }

    /// <summary>The property that chooses one of its runtimes.</summary>
    public abstract Property VersionProperty { get; }

    /// <summary>The classes that declare its own properties.</summary>
    public abstract IReadOnlyList<Type> PropertyGroups { get; }

    /// <summary>
    /// The options of <c>dotnet flink check</c> that mean an archive for this platform.
    /// </summary>
    public virtual IReadOnlyList<Property> CheckOptions => [VersionProperty];

    /// <summary>The properties whose options <c>dotnet flink deploy</c> has.</summary>
    public virtual IEnumerable<Property> DeployOptions => [];

    /// <param name="read">Gives a property, from a project or from the command line.</param>
    public Target ReadTarget(Func<Property, Setting> read) =>
        TargetOverrides.Apply(ReadRuntime(read(VersionProperty)), read);

    public virtual Task<IReadOnlyList<ProjectItem>> ExpandConnectorsAsync(
        BuildContext context,
        CancellationToken cancellation
    ) => ConnectorExpansion.RunAsync(context, cancellation);

    public virtual Task<IReadOnlyList<FlinkLibrary>> BuildLibraryAsync(
        BuildContext context,
        CancellationToken cancellation
    ) => LibraryBuild.RunAsync(context, cancellation);

    /// <summary>
    /// The last step of a build: lays the application out, checks it and writes it.
    /// </summary>
    public abstract Task PackageAsync(BuildContext context, CancellationToken cancellation);

    public abstract Task<IReadOnlyList<PublishedFile>> PublishAsync(
        BuildContext context,
        CancellationToken cancellation
    );

    /// <param name="say">Takes the plan and the progress, a line at a time.</param>
    public abstract Task DeployAsync(
        BuildContext context,
        Action<string> say,
        CancellationToken cancellation
    );

    /// <summary>Rehearses the application's start under the platform's rules.</summary>
    /// <returns>Null when it does not get as far as a job.</returns>
    public virtual Task<JobPlan?> VerifyAsync(
        BuildContext context,
        Action<string> say,
        CancellationToken cancellation
    ) =>
        throw Problems.NoApplication.Exception(
            context.Project.Location,
            $"An application for {Name} cannot be verified without running it.",
            "Use `dotnet run`."
        );

    /// <param name="lifetime">Ends the engine, however many runs it serves.</param>
    public abstract ILocalEngine CreateLocalEngine(RunConsole console, CancellationToken lifetime);

    public abstract ITestBed CreateTestBed();

    /// <summary>Whether a zip that came without its project is plainly for this platform.</summary>
    public virtual bool Recognises(ZipReader zip) => false;

    /// <summary>Runs the build's checks on an archive that any tool has made.</summary>
    /// <param name="properties">Its runtime properties, if they are known.</param>
    public abstract void Check(
        string path,
        Target target,
        PropertyGroups? properties,
        DiagnosticLog log,
        CancellationToken cancellation
    );

    /// <summary>One of its runtimes, as the platform offers it.</summary>
    protected abstract Target ReadRuntime(Setting version);
}
