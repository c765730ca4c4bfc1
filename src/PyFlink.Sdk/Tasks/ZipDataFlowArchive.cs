using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Platforms.OciDataFlow;

namespace PyFlink.Sdk.Tasks;

public sealed class ZipDataFlowArchive : FlinkTask
{
    private protected override Task<IReadOnlyList<ProjectItem>> RunAsync(BuildContext context, CancellationToken cancellation) =>
        DataFlowArchive.RunAsync(context, cancellation);
}
