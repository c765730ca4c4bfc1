using Microsoft.Build.Framework;
using PyFlink.Core.Projects;
using PyFlink.Core.Running.Testing;

namespace PyFlink.Sdk.Tasks;

public sealed class FindPythonTests : TestTask
{
    [Output]
    public bool MayHaveTests { get; private set; }

    protected override Task<IReadOnlyList<ProjectItem>> RunAsync(
        BuildContext context, CancellationToken cancellation)
    {
        MayHaveTests = TestSearch.MayHaveTests(context, Say);
        return Task.FromResult<IReadOnlyList<ProjectItem>>([]);
    }
}
