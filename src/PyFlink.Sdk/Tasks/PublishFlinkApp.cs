using PyFlink.Core.Engines.Flink.Rules;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Platforms.ManagedFlink.Publishing;

namespace PyFlink.Sdk.Tasks;

public sealed class PublishFlinkApp : FlinkTask
{
    protected override bool IsPartOfBuild => false;

    private protected override async Task<IReadOnlyList<ProjectItem>> RunAsync(BuildContext context, CancellationToken cancellation)
    {
        await PublishChecks.RunAsync(context, cancellation);
        return await Publication.RunAsync(context, cancellation);
    }
}
