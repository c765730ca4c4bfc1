using PyFlink.Core.Frontends.Studio;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Platforms.ManagedFlink;

namespace PyFlink.Sdk.Tasks;

public sealed class ZipFlinkApp : FlinkTask
{
    private protected override Task<IReadOnlyList<ProjectItem>> RunAsync(BuildContext context, CancellationToken cancellation) =>
        context.Project.Items(ScalaCompilation.ItemKind).Count > 0
            ? JarApplication.RunAsync(context, cancellation)
            : ApplicationZip.RunAsync(context, cancellation);
}
