using PyFlink.Core.Engines.Local;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Sdk.Tasks;

public sealed class TestFlinkApp : TestTask
{
    private protected override async Task<IReadOnlyList<ProjectItem>> RunAsync(
        BuildContext context, CancellationToken cancellation)
    {
        await new LocalTests(context, Say).RunAsync(cancellation);
        return [];
    }
}
