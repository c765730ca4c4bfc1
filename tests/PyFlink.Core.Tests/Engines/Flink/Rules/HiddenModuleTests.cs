using System.IO.Compression;
using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Platforms.ManagedFlink.Rules;
using static PyFlink.Core.Tests.Engines.Flink.Rules.TestApplication;

namespace PyFlink.Core.Tests.Engines.Flink.Rules;

public sealed class HiddenModuleTests : IDisposable
{
    private const string Udf = "from pyflink.table.udf import udf\nf = udf(lambda a: a)\n";

    private readonly TestApplication _app = new();

    public void Dispose() => _app.Dispose();

    [Fact]
    public async Task A_namesake_that_nothing_imports_is_kept_from_the_workers()
    {
        _app.With("email.py", "").With("tool.py", "import email");
        (await _app.BuildAsync(Udf)).Warns(
            Problems.StrayModule,
            "email.py",
            "standard library",
            "rename"
        );
        Assert.Equal(["dep/tool.py", "email.py", "main.py", "tool.py"], Scripts());
        (await _app.BuildAsync("")).IsSilent();
    }

    [Fact]
    public async Task One_that_would_stop_the_driver_is_left_out_of_the_zip()
    {
        _app.With("logging/__init__.py", "").With("logging/setup.py", "import logging");
        (await _app.BuildAsync("")).Warns(Problems.StrayModule, "logging/", "the zip");
        Assert.Equal(["main.py"], Scripts());
    }

    [Fact]
    public async Task One_that_is_imported_is_refused_if_something_loads_the_real_module()
    {
        _app.With("email.py", "").With("tool.py", "from email import send");
        (await _app.BuildAsync(Udf + "import tool"))
            .Fails(Problems.HiddenModule, "no Python worker")
            .At("email.py", 1);
        (await _app.BuildAsync("import tool")).IsSilent();
        (await _app.With("random.py", "").BuildAsync("import random")).Fails(
            Problems.HiddenModule,
            "random.py"
        );
    }

    [Theory]
    [InlineData("time.py")]
    [InlineData("statistics.py")]
    [InlineData("json/reader.py")]
    [InlineData("jobs/json.py")]
    [InlineData("proto/__init__.py")]
    [InlineData("six.py")]
    public async Task What_hides_nothing_that_is_loaded_stays(string file)
    {
        (await _app.With(file, "").BuildAsync(Udf)).IsSilent();
        Assert.Contains("dep/" + file, Scripts());
    }

    [Theory]
    [InlineData("1.20", "avro", "avro-python3")]
    [InlineData("2.2", "avro-python3", "avro")]
    public async Task Packages_are_compared_by_their_modules(
        string flink,
        string package,
        string runtimes
    )
    {
        _app.On(flink).WithWheel(new TestWheel(package).WithFile("avro/__init__.py"));
        (await _app.BuildAsync(Udf)).Fails(
            Problems.HiddenModule,
            $"package {package} ",
            $"runtime's {runtimes},"
        );
        (await _app.BuildAsync("")).IsSilent();
    }

    [Fact]
    public async Task Another_version_of_a_runtimes_package_is_no_namesake()
    {
        _app.WithWheel(new TestWheel("python-dateutil", "2.9").WithFile("dateutil/__init__.py"));
        (await _app.BuildAsync(Udf)).IsSilent();
    }

    [Fact]
    public void A_hand_made_zip_is_judged_too()
    {
        Check("dep/json.py").Fails(Problems.HiddenModule, "json.py");
        Check("json.py", "dep/a.py").IsSilent();
        Check("dep/pytz/__init__.py").Fails(Problems.HiddenModule, "pytz/");
        Check("dep/pytz/__init__.py", "dep/pytz/tzinfo.py").IsSilent();
    }

    private DiagnosticLog Check(params string[] names)
    {
        var properties = new PropertyGroups();
        properties.Set(PropertyGroups.RunOptions, new("python", "main.py", new("a.json")));
        properties.Set(PropertyGroups.RunOptions, new("pyFiles", "dep/", new("a.json")));
        var zip = TestZip.OfBytes([Text("main.py", Udf), .. names.Select(name => Text(name, ""))]);
        var log = new DiagnosticLog();
        ZipChecks.Run(
            _app.Project.Root.Write("app.zip", zip),
            TestTargets.Flink(),
            properties,
            log,
            Cancellation
        );
        return log;
    }

    private List<string> Scripts()
    {
        using var zip = ZipFile.OpenRead(_app.Project.Context().Project.TargetPath);
        return
        [
            .. zip
                .Entries.Select(entry => entry.FullName)
                .Where(name => Path.GetExtension(name) == ".py")
                .Order(),
        ];
    }
}
