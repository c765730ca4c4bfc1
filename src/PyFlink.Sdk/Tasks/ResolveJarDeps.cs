using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Resolution.Locking;

namespace PyFlink.Sdk.Tasks;

public sealed class ResolveJarDeps : FlinkTask
{
    protected override string ResultKind => "ResolvedJar";

    private protected override Task<IReadOnlyList<ProjectItem>> RunAsync(BuildContext context, CancellationToken cancellation) =>
        JarRestore.RunAsync(context, cancellation);
}
