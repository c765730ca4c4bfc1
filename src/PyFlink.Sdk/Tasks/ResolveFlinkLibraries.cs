using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Libraries;

namespace PyFlink.Sdk.Tasks;

public sealed class ResolveFlinkLibraries : FlinkTask
{
    private protected override Task<IReadOnlyList<ProjectItem>> RunAsync(BuildContext context, CancellationToken cancellation) =>
        LibraryResolution.RunAsync(context, cancellation);
}
