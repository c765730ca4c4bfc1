using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Platforms;

namespace PyFlink.Sdk.Tasks;

public sealed class VerifyFlinkApp : FlinkTask
{
    protected override bool IsPartOfBuild => false;

    private protected override async Task<IEnumerable<IStepResult>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        await VerifyStep.RunAsync(context, new(Show, Show), cancellation);
        return [];
    }
}
