using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Platforms;

namespace PyFlink.Sdk.Tasks;

public sealed class DeployFlinkApp : FlinkTask
{
    protected override bool IsPartOfBuild => false;

    private protected override async Task<IEnumerable<IStepResult>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        await KnownPlatforms.Of(context.Project).DeployAsync(context, Show, cancellation);
        return [];
    }
}
