using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Platforms;

namespace PyFlink.Sdk.Tasks;

public sealed class ExpandFlinkConnectors : FlinkTask
{
    protected override string ResultKind => ItemKinds.MavenReference;

    private protected override async Task<IEnumerable<IStepResult>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    ) => await KnownPlatforms.Of(context.Project).ExpandConnectorsAsync(context, cancellation);
}
