using PyFlink.Core.Projects;
using PyFlink.Core.Running;

namespace PyFlink.Sdk.Tasks;

public sealed class TestFlinkApp : TestTask
{
    protected override async Task<IReadOnlyList<ProjectItem>> RunAsync(
        BuildContext context, CancellationToken cancellation)
    {
        await new LocalTests(context, Say).RunAsync(cancellation);
        return [];
    }
}
