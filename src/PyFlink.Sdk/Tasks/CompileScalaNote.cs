using PyFlink.Core.Frontends.Studio;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Sdk.Tasks;

public sealed class CompileScalaNote : FlinkTask
{
    private protected override Task<IReadOnlyList<ProjectItem>> RunAsync(BuildContext context, CancellationToken cancellation) =>
        ScalaCompilation.RunAsync(context, cancellation);
}
