using PyFlink.Core.Engines.Local;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Platforms;

namespace PyFlink.Sdk.Tasks;

public sealed class TestFlinkApp : TestTask
{
    private protected override async Task<IEnumerable<IStepResult>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        using var bed = KnownPlatforms.Of(context.Project).CreateTestBed();
        await new LocalTests(context, Say).RunAsync(bed, cancellation);
        return [];
    }
}
