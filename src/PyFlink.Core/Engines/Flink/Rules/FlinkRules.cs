using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Engines.Flink.Rules.Code;
using PyFlink.Core.Engines.Flink.Rules.Jars;
using PyFlink.Core.Engines.Flink.Rules.Zip;

namespace PyFlink.Core.Engines.Flink.Rules;

/// <summary>What holds wherever Flink runs. A platform takes these lists into its own.</summary>
internal static class FlinkRules
{
    /// <summary>The job finds its Python modules.</summary>
    public static IRule<Application>[] Python() =>
        [new ImportRule(), new WorkerModuleRule(), new RequirementsFileRule()];

    /// <summary>What the code names is there, and what is there can be loaded.</summary>
    public static IRule<Application>[] Content() =>
        [
            new FactoryRule(),
            new ConnectorClassRule(),
            new NamedClassRule(),
            new KinesisOptionRule(),
            new RemovedApiRule(),
            new DataFileRule(),
            new FlinkVersionRule(),
            new FlinkJavaVersionRule(),
            new ProviderRule(),
            new SignatureRule(),
            new CommonsCliRule(),
            new MskIamRule(),
            new KinesisJarsRule(),
            new HadoopRule(),
            new IcebergRule(),
            new JdbcRule(),
            new ClientLibraryRule(),
            new FlinkNativeCodeRule(),
        ];

    /// <summary>The mistakes that a build cannot make.</summary>
    public static IRule<Application>[] HandMade() =>
        [new ServiceMergeRule(), new RuntimePackageRule()];

    /// <summary>The names in a zip, before it is read as an application.</summary>
    public static IRule<HandMadeZip>[] EntryNames() => [new BackslashRule(), new UnsafeNameRule()];
}
