using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Engines.Flink.Rules.Code;
using PyFlink.Core.Engines.Flink.Rules.Jars;
using PyFlink.Core.Engines.Flink.Rules.Zip;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Engines.Flink.Rules;

/// <summary>Finds what would fail on Managed Service for Apache Flink, in the application that a build is about to zip.</summary>
internal sealed class ApplicationChecks(
    BuildContext context,
    ApplicationLayout layout,
    CancellationToken cancellation
) : IDisposable
{
    private readonly Application _application = Open(context, layout, cancellation);

    /// <summary>All but the size. It may run while another thread writes the layout's files.</summary>
    public void CheckContent() => Run(_application);

    public void CheckSize(long zipSize) => ZipSizeCheck.Run(_application, zipSize);

    public void Dispose() => _application.Dispose();

    internal static Application Open(
        BuildContext context,
        ApplicationLayout layout,
        CancellationToken cancellation
    ) =>
        new(context.Project.Target, layout.Files, context.Log, cancellation)
        {
            Location = context.Project.Location,
            Project = context.Project,
            Properties = layout.Properties,
        };

    /// <summary>The checks that suit any application, however it was built.</summary>
    internal static void Run(Application application)
    {
        Action<Application>[] checks =
        [
            RunOptionCheck.Run,
            PropertyLimitCheck.Run,
            SeveralJarsCheck.Run,
            ImportCheck.Run,
            WorkerModuleCheck.Run,
            DependencyCallCheck.Run,
            PropertyUseCheck.Run,
            SettableOptionCheck.Run,
            FactoryCheck.Run,
            ConnectorClassCheck.Run,
            NamedClassCheck.Run,
            KinesisOptionCheck.Run,
            RemovedApiCheck.Run,
            DataFileCheck.Run,
            FlinkVersionCheck.Run,
            JavaVersionCheck.Run,
            ProviderCheck.Run,
            SignatureCheck.Run,
            CommonsCliCheck.Run,
            MskIamCheck.Run,
            KinesisJarsCheck.Run,
            HadoopCheck.Run,
            IcebergCheck.Run,
            JdbcCheck.Run,
            ClientLibraryCheck.Run,
            NativeCodeCheck.Run,
            SecretCheck.Run,
        ];
        foreach (var check in checks)
        {
            application.Cancellation.ThrowIfCancellationRequested();
            check(application);
        }
    }
}
