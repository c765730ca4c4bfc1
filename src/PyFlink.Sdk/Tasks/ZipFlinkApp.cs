using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Platforms;

namespace PyFlink.Sdk.Tasks;

public class ZipFlinkApp : FlinkTask
{
    private protected override async Task<IEnumerable<IStepResult>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        await KnownPlatforms.Of(context.Project).PackageAsync(context, cancellation);
        return [];
    }
}
