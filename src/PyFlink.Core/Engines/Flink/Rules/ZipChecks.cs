using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Engines.Flink.Rules.Jars;
using PyFlink.Core.Engines.Flink.Rules.Zip;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Engines.Flink.Rules;

/// <summary>Runs the build's checks on a finished zip, and those for the mistakes that only a zip made by hand can have.</summary>
internal static class ZipChecks
{
    /// <param name="properties">Null when they are unknown. The run options are then guessed from what the zip holds.</param>
    public static void Run(
        string path,
        Target target,
        PropertyGroups? properties,
        DiagnosticLog log,
        CancellationToken cancellation
    )
    {
        using var zip = ZipReader.Open(path);
        using var application = new Application(
            target,
            ArchiverCheck.Run(zip, log),
            log,
            cancellation
        )
        {
            Location = new(path),
            KnowsProperties = properties is not null,
        };
        application.Properties = properties ?? GuessedRunOptions.Of(application);
        WrappingFolderCheck.Run(application);
        ApplicationChecks.Run(application);
        ServiceMergeCheck.Run(application);
        RuntimePackageCheck.Run(application);
        ZipSizeCheck.Run(application, Disk.Info(path).Length);
    }
}
