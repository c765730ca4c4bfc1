using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Engines.Flink.Rules;

namespace PyFlink.Core.Platforms.ManagedFlink.Rules;

/// <summary>What an application must keep to on the service: its own rules, and Flink's.</summary>
internal static class ServiceRules
{
    /// <summary>For any application, however it was built.</summary>
    public static IRule<Application>[] Content() =>
        [
            new RunOptionRule(),
            new PropertyLimitRule(),
            new SeveralJarsRule(),
            .. FlinkRules.Python(),
            new PythonFilesTwiceRule(),
            new PropertyUseRule(),
            new SettableOptionRule(),
            .. FlinkRules.Content(),
            new SecondJobRule(),
            new JobResultRule(),
            new JarPathRule(),
            new RelativePathRule(),
            new OldKinesisRule(),
            new SecretRule(),
        ];

    /// <summary>Once the zip is written.</summary>
    public static IRule<Application>[] Written(long size) => [new ZipSizeRule(size)];

    /// <summary>Against what is fine while developing, but not when published.</summary>
    public static IRule<Application>[] Published() => [new PrintSinkRule()];

    /// <summary>The first mends the run options for the others.</summary>
    public static IRule<Application>[] HandMade(long size) =>
        [new WrappingFolderRule(), .. Content(), .. FlinkRules.HandMade(), .. Written(size)];

    public static IRule<HandMadeZip>[] EntryNames() =>
        [new FinderRule(), .. FlinkRules.EntryNames()];
}
