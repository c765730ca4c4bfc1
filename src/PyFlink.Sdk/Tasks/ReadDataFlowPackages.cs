using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Platforms.OciDataFlow;

namespace PyFlink.Sdk.Tasks;

public sealed class ReadDataFlowPackages : FlinkTask
{
    protected override string ResultKind => "MavenReference";

    private protected override Task<IReadOnlyList<ProjectItem>> RunAsync(BuildContext context, CancellationToken cancellation) =>
        PackagesRestore.RunAsync(context, cancellation);
}
