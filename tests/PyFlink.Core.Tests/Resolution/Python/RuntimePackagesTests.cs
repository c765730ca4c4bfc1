using PyFlink.Core.Resolution.Locking;

namespace PyFlink.Core.Tests.Resolution.Python;

public sealed class RuntimePackagesTests : IDisposable
{
    private readonly PythonProject _python = new(
        new TestWheel("scipy", "1.15").Requires("numpy>=1.23"),
        new TestWheel("scipy", "1.16").Requires("numpy>=1.25"),
        new("numpy", "1.26"),
        new("numpy", "2.2"),
        new("python-dateutil", "2.9"),
        new("python-dateutil", "4.0"),
        new TestWheel("tool").Requires("python-dateutil", "pandas[excel]")
    );

    public void Dispose() => _python.Dispose();

    [Fact]
    public async Task Others_are_resolved_against_a_package_that_the_runtime_owns()
    {
        Assert.Equal("scipy 1.15", await _python.Require("scipy").VersionsAsync());
        _python.Log.Has(
            Problems.HeldBackByRuntime,
            "scipy 1.15 is used, not 1.16: "
                + "scipy 1.16 requires numpy>=1.25, and Flink 1.20 has numpy 1.24.4."
        );
        _python.Log.IsSilent();
        await _python
            .Require("scipy>=1.16")
            .FailsAsync(Problems.PackageConflict, "Flink 1.20 has numpy 1.24.4", "Bundle=\"true\"");
    }

    [Fact]
    public async Task Listing_an_owned_package_is_harmless_and_a_differing_pin_is_a_warning()
    {
        Assert.Equal(
            "scipy 1.15",
            await _python
                .Require("apache-flink", "Apache_Beam[gcp]>=2", "numpy==2.2", "scipy")
                .VersionsAsync()
        );
        Assert.Equal(
            3,
            _python.Log.Has(Problems.RuntimeVersionDiffers, "numpy==2.2", "1.24.4").Location!.Line
        );
        await _python.Clean().RestoreAsync();
        _python.Log.Has(Problems.RuntimeVersionDiffers);
    }

    [Fact]
    public async Task The_range_of_the_runtime_holds_until_nothing_else_resolves()
    {
        Assert.Equal(
            "python-dateutil 2.9, tool 1.0",
            await _python.Require("tool").VersionsAsync()
        );
        _python.Log.IsSilent();
        _python
            .Offer(new TestWheel("tool", "2.0").Requires("python-dateutil>=4"))
            .Set("RestoreForceEvaluate", true);
        Assert.Equal("python-dateutil 2.9, tool 1.0", await _python.VersionsAsync());
        Assert.Equal(
            "python-dateutil 4.0, tool 2.0",
            await _python.Require("tool>=2").VersionsAsync()
        );
        _python.Log.Has(Problems.RuntimeRangeExceeded, "python-dateutil 4.0", "<3");
    }

    [Fact]
    public async Task Bundle_overrides_the_runtime_and_numpy_2_on_Flink_1_is_reported()
    {
        _python.Items("<PythonPackage Include='numpy' Bundle='true' />");
        Assert.Equal("numpy 2.2, scipy 1.16", await _python.Require("scipy").VersionsAsync());
        _python.Log.Has(Problems.IncompatibleNumpy, "_ARRAY_API");
        Assert.Equal(
            "numpy 1.26, scipy 1.16",
            await _python.Require("scipy", "numpy<2").VersionsAsync()
        );
        _python.Log.IsSilent();
    }

    [Fact]
    public async Task The_copy_of_the_runtime_stands_in_for_a_package_that_has_no_wheel()
    {
        await File.WriteAllTextAsync(
            Path.Combine(_python.Wheelhouse, "crcmod-1.7.tar.gz"),
            "",
            CurrentTest.Cancellation
        );
        Assert.Equal("scipy 1.15", await _python.Require("crcmod==1.7", "scipy").VersionsAsync());
        _python.Log.Has(Problems.LacksWheel, "the copy in Flink 1.20");
        Assert.Equal(
            "scipy 1.15",
            await _python.Clean().Set("RestoreLockedMode", true).VersionsAsync()
        );
    }

    [Fact]
    public async Task Data_Flow_refuses_Spark_itself_and_leaves_it_out_as_a_dependency()
    {
        _python
            .Offer(new TestWheel("delta").Requires("pyspark>=9", "numpy"))
            .Set("DeployTarget", "OciDataFlow")
            .Set("SparkVersion", "3.5.0");
        Assert.Equal("delta 1.0, numpy 2.2", await _python.Require("delta").VersionsAsync());
        _python.Log.IsSilent();
        Assert.Equal(
            2,
            (
                await _python
                    .Require("delta", "PySpark")
                    .FailsAsync(Problems.ForbiddenPackage, "pyspark")
            )
                .Location!
                .Line
        );
    }

    [Fact]
    public async Task The_tree_shows_what_is_bundled_and_what_the_runtime_provides()
    {
        var tree = await WheelTree.RenderAsync(
            _python.Require("tool", "scipy", "python-dateutil").Project.Context(),
            CurrentTest.Cancellation
        );
        Assert.Equal(
            """
            Python packages: 3 bundled, SIZE
            +- tool 1.0  SIZE
            |  +- pandas 2.2.3  not bundled: provided by Flink 1.20
            |  \- (python-dateutil 2.9 listed elsewhere)
            +- scipy 1.15  SIZE
            |  \- numpy 1.24.4  not bundled: provided by Flink 1.20
            \- python-dateutil 2.9  SIZE

            """,
            System.Text.RegularExpressions.Regex.Replace(tree, @"\d+ (Ki)?B", "SIZE"),
            ignoreLineEndingDifferences: true
        );
    }
}
