using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Resolution.Connectors;

namespace PyFlink.Sdk.Tasks;

public sealed class ExpandFlinkConnectors : FlinkTask
{
    protected override string ResultKind => "MavenReference";

    private protected override Task<IReadOnlyList<ProjectItem>> RunAsync(BuildContext context, CancellationToken cancellation) =>
        ConnectorExpansion.RunAsync(context, cancellation);
}
