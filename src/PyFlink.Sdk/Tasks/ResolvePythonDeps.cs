using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Resolution.Locking;

namespace PyFlink.Sdk.Tasks;

public sealed class ResolvePythonDeps : FlinkTask
{
    private protected override Task<IReadOnlyList<ProjectItem>> RunAsync(BuildContext context, CancellationToken cancellation) =>
        WheelRestore.RunAsync(context, cancellation);
}
