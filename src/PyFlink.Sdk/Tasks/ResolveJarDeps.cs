using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Resolution.Locking;

namespace PyFlink.Sdk.Tasks;

public sealed class ResolveJarDeps : FlinkTask
{
    protected override string ResultKind => ResolvedJar.Kind;

    private protected override async Task<IEnumerable<IStepResult>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var jars = await JarRestore.RunAsync(context, cancellation);
        return [.. jars.Resolved, .. jars.Provided];
    }
}
