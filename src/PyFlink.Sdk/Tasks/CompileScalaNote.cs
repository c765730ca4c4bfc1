using PyFlink.Core.Frontends.Studio;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Sdk.Tasks;

public sealed class CompileScalaNote : FlinkTask
{
    private protected override async Task<IEnumerable<IStepResult>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    ) => await ScalaCompilation.RunAsync(context, cancellation);
}
