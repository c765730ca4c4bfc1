using Microsoft.Build.Framework;
using PyFlink.Core.Engines.Local.Testing;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Sdk.Tasks;

public sealed class FindPythonTests : TestTask
{
    [Output]
    public bool MayHaveTests { get; private set; }

    private protected override Task<IEnumerable<IStepResult>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        MayHaveTests = TestSearch.MayHaveTests(context, Say);
        return Task.FromResult<IEnumerable<IStepResult>>([]);
    }
}
