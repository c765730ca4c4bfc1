using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Tests.Model;

public sealed class IncrementalStepTests : IDisposable
{
    private readonly TestProject _project = new();
    private int _runs;

    public void Dispose() => _project.Dispose();

    [Fact]
    public async Task A_skipped_step_repeats_its_items_and_warnings()
    {
        await RunAsync();
        var items = await RunAsync();

        Assert.Equal(1, _runs);
        Assert.Equal("value", Assert.Single(items)["name"].Text);
        _project.Log.Has(Problems.FileHidesPackage, "Cause.");
    }

    [Theory]
    [InlineData("property")]
    [InlineData("item")]
    [InlineData("input with its old size and time")]
    [InlineData("output")]
    [InlineData("stamp")]
    public async Task Any_change_runs_it_again(string change)
    {
        var input = _project.Write("input", "one");
        var time = File.GetLastWriteTimeUtc(input);
        await RunAsync();

        _ = change switch
        {
            "property" => _project.Set("Colour", "red").File,
            "item" => _project.Add("Thing", "new").File,
            "output" => _project.Write("output", "tampered"),
            "stamp" => _project.Write("obj/flink/step.stamp", "damaged"),
            _ => _project.Write("input", "two"),
        };
        File.SetLastWriteTimeUtc(input, time);
        await RunAsync();

        Assert.Equal(2, _runs);
    }

    [Fact]
    public async Task A_step_that_failed_is_not_up_to_date()
    {
        _project.Set("TreatWarningsAsErrors", "true");

        await RunAsync();
        await RunAsync();

        Assert.Equal(2, _runs);
    }

    private Task<IReadOnlyList<ProjectItem>> RunAsync()
    {
        var context = _project.Context();
        var step = new IncrementalStep(context, "step").DependsOnProperties("Colour").DependsOnItems("Thing")
            .DependsOnFiles([_project.Root["app/input"]]);
        return step.RunAsync(() =>
        {
            _runs++;
            context.Log.Report(Problems.FileHidesPackage.At(null, "Cause.", "Fix."));
            var result = ProjectItem.Create("Result", "x", context.Project.Location).With("Name", "value");
            return Task.FromResult(new StepResult([result], [_project.Write("output", "made")]));
        });
    }
}
