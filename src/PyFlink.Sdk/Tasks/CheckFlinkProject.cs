using PyFlink.Core;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Sdk.Tasks;

public sealed class CheckFlinkProject : FlinkTask
{
    private protected override Task<IEnumerable<IStepResult>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        Vocabulary.ReportSlips(context.Project, context.Log);
        SharedFolder.Check(context.Project, context.Log);
        return Task.FromResult<IEnumerable<IStepResult>>([]);
    }
}
