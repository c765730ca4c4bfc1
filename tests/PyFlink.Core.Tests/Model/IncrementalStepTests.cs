using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Tests.Model;

public sealed class IncrementalStepTests : IDisposable
{
    private static readonly Property Colour = new(PropertyType.Text, "A property that is read.");

    private readonly TestProject _project = new();
    private int _runs;

    public IncrementalStepTests() => _project.Write("folder/old", "");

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
    [InlineData("variable")]
    [InlineData("input with its old size and time")]
    [InlineData("file that was looked for")]
    [InlineData("folder that was listed")]
    [InlineData("output")]
    [InlineData("stamp")]
    public async Task A_change_to_anything_that_it_read_or_wrote_runs_it_again(string change)
    {
        var input = _project.Write("input", "one");
        var time = File.GetLastWriteTimeUtc(input);
        await RunAsync();

        _ = change switch
        {
            "property" => _project.Set("Colour", "red").File,
            "item" => _project.Add("Thing", "new").File,
            "variable" => _project.Variables["SHADE"] = "dark",
            "file that was looked for" => _project.Write("optional", ""),
            "folder that was listed" => _project.Write("folder/new", ""),
            "output" => _project.Write("output", "tampered"),
            "stamp" => _project.Write("obj/flink/step.stamp", "damaged"),
            _ => _project.Write("input", "two"),
        };
        File.SetLastWriteTimeUtc(input, time);
        await RunAsync();

        Assert.Equal(2, _runs);
    }

    [Fact]
    public async Task What_it_did_not_read_does_not_run_it_again()
    {
        _project.Write("optional", "only looked for");
        await RunAsync();

        _project.Set("Size", "large").Add("Other", "new").Variables["HUE"] = "warm";
        _project.Write("unread", "");
        _project.Write("optional", "edited");
        await RunAsync();

        Assert.Equal(1, _runs);
    }

    [Fact]
    public async Task An_edit_made_while_it_runs_is_not_lost()
    {
        _project.Write("input", "one");

        await RunAsync(meanwhile: () => _project.Write("input", "two"));
        await RunAsync();

        Assert.Equal(2, _runs);
    }

    [Fact]
    public async Task The_stamp_holds_no_setting_in_the_clear()
    {
        _project.Set("Colour", "hunter2").Variables["SHADE"] = "hunter2";

        await RunAsync();

        Assert.DoesNotContain(
            "hunter2",
            File.ReadAllText(_project.Root["app/obj/flink/step.stamp"])
        );
    }

    [Fact]
    public async Task A_step_that_failed_is_not_up_to_date()
    {
        _project.Set("TreatWarningsAsErrors", "true");

        await RunAsync();
        await RunAsync();

        Assert.Equal(2, _runs);
    }

    private Task<IReadOnlyList<ProjectItem>> RunAsync(Action? meanwhile = null)
    {
        async Task<IReadOnlyList<ProjectItem>> WorkAsync(
            BuildContext context,
            CancellationToken cancellation
        )
        {
            _runs++;
            var project = context.Project;
            _ = (project[Colour], project.Items("Thing"), context.Machine.Variable("SHADE"));
            _ = Disk.FileExists(project.FullPath("optional"));
            _ = Disk.FilesIn(project.FullPath("folder"));

            // Another thread's reads count too.
            await Task.Run(() => Disk.Info(project.FullPath("input")), cancellation);
            meanwhile?.Invoke();
            AtomicFile.Write(project.FullPath("output"), "made");
            context.Log.Report(Problems.FileHidesPackage.At(null, "Cause.", "Fix."));
            return [ProjectItem.Create("Result", "x", project.Location).With("Name", "value")];
        }

        return new IncrementalStep(_project.Context(), "step").RunForItemsAsync(
            WorkAsync,
            Cancellation
        );
    }
}
