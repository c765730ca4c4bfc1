using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Sdk.Tasks;

public sealed class CheckFlinkProject : FlinkTask
{
    private protected override Task<IReadOnlyList<ProjectItem>> RunAsync(BuildContext context, CancellationToken cancellation)
    {
        Vocabulary.ReportSlips(context.Project, context.Log);
        return Task.FromResult<IReadOnlyList<ProjectItem>>([]);
    }
}
