using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Platforms.ManagedFlink.Rules;

/// <summary>Runs the service's rules on the application that a build is about to zip.</summary>
internal sealed class ApplicationChecks(
    BuildContext context,
    ApplicationLayout layout,
    CancellationToken cancellation
) : IDisposable
{
    private readonly Application _application = Application.Of(context, layout, cancellation);

    /// <summary>All but the size. It may run while another thread writes the zip.</summary>
    public void CheckContent() =>
        RuleRunner.Run(ServiceRules.Content(), _application, cancellation);

    public void CheckSize(long zipSize) =>
        RuleRunner.Run(ServiceRules.Written(zipSize), _application, cancellation);

    public void Dispose() => _application.Dispose();
}
