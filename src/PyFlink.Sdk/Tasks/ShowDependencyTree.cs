using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Resolution.Locking;

namespace PyFlink.Sdk.Tasks;

public sealed class ShowDependencyTree : FlinkTask
{
    protected override bool IsPartOfBuild => false;

    private protected override async Task<IEnumerable<IStepResult>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var jars = await JarTree.RenderAsync(context, cancellation);
        var wheels = await WheelTree.RenderAsync(context, cancellation);
        Show($"{jars.TrimEnd()}\n\n{wheels.TrimEnd()}");
        return [];
    }
}
