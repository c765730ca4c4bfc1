using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Libraries;

namespace PyFlink.Sdk.Tasks;

public sealed class ResolveFlinkLibraries : FlinkTask
{
    private protected override async Task<IEnumerable<IStepResult>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    ) => await LibraryResolution.RunAsync(context, cancellation);
}
