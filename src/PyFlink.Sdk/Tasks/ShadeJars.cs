using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Shading;

namespace PyFlink.Sdk.Tasks;

public sealed class ShadeJars : FlinkTask
{
    private protected override async Task<IEnumerable<IStepResult>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    ) => await JarShading.RunAsync(context, cancellation);
}
