using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Platforms.ManagedFlink.Rules;

/// <summary>Runs the service's rules on a zip that any tool has made.</summary>
internal static class ZipChecks
{
    /// <param name="properties">When null, the run options are guessed from the files.</param>
    public static void Run(
        string path,
        Target target,
        PropertyGroups? properties,
        DiagnosticLog log,
        CancellationToken cancellation
    )
    {
        using var reader = ZipReader.Open(path);
        var zip = new HandMadeZip(reader, log);
        RuleRunner.Run(ServiceRules.EntryNames(), zip, cancellation);

        using var application = Application.Of(zip, target, properties, cancellation);
        RuleRunner.Run(ServiceRules.HandMade(Disk.Info(path).Length), application, cancellation);
    }
}
