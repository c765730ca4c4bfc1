using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Shading;

namespace PyFlink.Sdk.Tasks;

public sealed class StripMultiReleaseVersions : FlinkTask
{
    private protected override Task<IReadOnlyList<ProjectItem>> RunAsync(BuildContext context, CancellationToken cancellation) =>
        MultiReleaseStrip.RunAsync(context, cancellation);
}
