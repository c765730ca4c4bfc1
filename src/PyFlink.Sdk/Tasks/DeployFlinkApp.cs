using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Platforms.ManagedFlink.Deploying;

namespace PyFlink.Sdk.Tasks;

public sealed class DeployFlinkApp : FlinkTask
{
    protected override bool IsPartOfBuild => false;

    private protected override async Task<IReadOnlyList<ProjectItem>> RunAsync(BuildContext context, CancellationToken cancellation)
    {
        await Deployment.RunAsync(context, Show, cancellation);
        return [];
    }
}
