using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Resolution.Locking;

namespace PyFlink.Sdk.Tasks;

public sealed class ResolvePythonDeps : FlinkTask
{
    private protected override async Task<IEnumerable<IStepResult>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    ) => await WheelRestore.RunAsync(context, cancellation);
}
