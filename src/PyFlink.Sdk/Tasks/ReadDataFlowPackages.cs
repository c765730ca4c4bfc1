using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Platforms.OciDataFlow;

namespace PyFlink.Sdk.Tasks;

public sealed class ReadDataFlowPackages : FlinkTask
{
    protected override string ResultKind => ItemKinds.MavenReference;

    private protected override async Task<IEnumerable<IStepResult>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    ) => await PackagesRestore.RunAsync(context, cancellation);
}
