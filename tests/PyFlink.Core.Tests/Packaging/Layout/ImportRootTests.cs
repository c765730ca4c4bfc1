using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Tests.Engines.Flink.Rules;

namespace PyFlink.Core.Tests.Packaging.Layout;

public sealed class ImportRootTests : IDisposable
{
    private readonly TestApplication _app = new();

    public void Dispose() => _app.Dispose();

    [Theory]
    [InlineData("shop/job.py", "shop/__init__.py")]
    [InlineData("src/shop/job.py", "src/shop/__init__.py")]
    [InlineData("src/shop/job.py", "src/shop/namespace.py")]
    [InlineData("code/python/shop/job.py", "code/python/shop/__init__.py")]
    public async Task An_entry_inside_a_package_starts_as_its_module_and_is_not_flattened(
        string entry,
        string marker
    )
    {
        var home = entry[..^"job.py".Length];
        _app.With(
            entry,
            "import types\nfrom shop.rules import a\nfrom . import rules\nfrom .types import b"
        );
        _app.With(marker, "").With(home + "rules.py", "").With(home + "types.py", "");
        _app.Project.Set("PythonEntry", entry)
            .Write(
                "application_properties.json",
                $$"""
                [{ "PropertyGroupId": "{{PropertyGroups.RunOptions}}", "PropertyMap": { "python": "{{entry}}" } }]
                """
            );

        (await _app.BuildAsync()).IsSilent();

        string[] expected =
        [
            "main.py",
            "shop/" + Path.GetFileName(marker),
            "shop/job.py",
            "shop/rules.py",
            "shop/types.py",
        ];
        Assert.Equal(expected.Order(), ForWorkers().Order());
        Assert.Contains("MODULE = \"shop.job\"", Zip().Text(PackageStart.FileName));
        Assert.Contains(
            PackageStart.FileName,
            _app.Project.Root.Read("app/bin/application_properties.json")
        );
    }

    [Fact]
    public async Task The_checks_follow_an_entry_inside_a_package()
    {
        _app.With("shop/__init__.py", "")
            .With("shop/job.py", "if __name__ == '__main__':\n    from .rules import a")
            .With("shop/rules.py", "\nimport absent");
        _app.Project.Set("PythonEntry", "shop/job.py");

        (await _app.BuildAsync()).Fails(Problems.MissingModule, "'absent'").At("rules.py", 2);
    }

    [Theory]
    [InlineData("import rules")]
    [InlineData("import shop.more")]
    [InlineData("t.execute_sql(\"CREATE FUNCTION f AS 'rules.f' LANGUAGE PYTHON\")")]
    public async Task A_job_that_names_the_entrys_neighbours_bare_stays_a_plain_script(string job)
    {
        _app.With("shop/__init__.py", "")
            .With("shop/job.py", job)
            .With("shop/more.py", job.Contains("more") ? "import rules" : "")
            .With("shop/rules.py", "");
        _app.Project.Set("PythonEntry", "shop/job.py");

        (await _app.BuildAsync()).IsSilent();

        Assert.DoesNotContain(PackageStart.FileName, Zip().Keys);
        Assert.Contains("rules.py", ForWorkers());
        Assert.Contains("shop/rules.py", ForWorkers());
    }

    [Fact]
    public async Task A_neighbour_that_is_named_like_a_wheels_module_does_not_hide_it()
    {
        _app.WithWheel(new TestWheel("kafka-python").WithFile("kafka/__init__.py"));
        _app.With("shop/__init__.py", "")
            .With("shop/job.py", "import kafka, shop.kafka")
            .With("shop/kafka.py", "");
        _app.Project.Set("PythonEntry", "shop/job.py");

        (await _app.BuildAsync()).IsSilent();

        Assert.DoesNotContain("kafka.py", ForWorkers());
    }

    [Theory]
    [InlineData("pyproject.toml", "[tool.setuptools.packages.find]\nwhere = ['code']")]
    [InlineData("pyproject.toml", "[tool.setuptools]\npackage-dir = { '' = './code/' }")]
    [InlineData(
        "pyproject.toml",
        "[tool.poetry]\npackages = [{ include = 'acme', from = 'code' }]"
    )]
    [InlineData("pyproject.toml", "[tool.hatch.build.targets.wheel]\npackages = ['code/acme']")]
    [InlineData("pyproject.toml", "[tool.pdm.build]\npackage-dir = 'code'")]
    [InlineData("setup.cfg", "[options]\r\npackage_dir =\r\n    = code\r\n")]
    [InlineData("setup.cfg", "[options]\npackage_dir = =code")]
    [InlineData("setup.cfg", "[options.packages.find]\nwhere = code\nexclude = tests")]
    public async Task The_default_root_is_the_one_that_Pythons_tools_are_told(
        string file,
        string text
    )
    {
        _app.With("code/acme/rules.py", "").Project.Write(file, text);

        (await _app.BuildAsync("import acme.rules")).IsSilent();

        Assert.Equal(["acme/rules.py"], ForWorkers());
    }

    [Theory]
    [InlineData("[tool.setuptools.packages.find\nwhere =")]
    [InlineData("[tool.setuptools.packages.find]\nwhere = ['absent', '../outside', 3]")]
    public async Task A_declaration_that_is_of_no_use_changes_nothing(string text)
    {
        _app.With("tools/rules.py", "").Project.Write("pyproject.toml", text);

        (await _app.BuildAsync("import tools.rules")).IsSilent();

        Assert.Equal(["tools/rules.py"], ForWorkers());
    }

    [Fact]
    public async Task Named_roots_share_a_namespace_package_and_a_whole_path_still_works()
    {
        _app.With("bases/acme/job.py", "")
            .With("parts/acme/rules.py", "")
            .With("parts/acme/rates.csv", "")
            .WithItems("""<PythonRoot Include="bases;parts\" />""");

        (await _app.BuildAsync("import acme.job, acme.rules\nimport bases.acme.job")).IsSilent();

        Assert.Equal(
            ["acme/job.py", "acme/rates.csv", "acme/rules.py", "bases/acme/job.py"],
            ForWorkers().Order()
        );
    }

    [Theory]
    [InlineData("absent")]
    [InlineData("../outside")]
    public async Task A_root_that_holds_nothing_is_refused(string root)
    {
        _app.Project.Add("PythonRoot", root);

        await Expect.ThrowsAsync(
            Problems.MissingFile,
            () => _app.BuildAsync(),
            $"PythonRoot '{root}'"
        );
    }

    [Theory]
    [InlineData("components/acme/rules/__init__.py", "from acme.rules import LIMIT", "components")]
    [InlineData("deep/in/here/yaml.py", "import yaml", "deep/in/here")]
    public async Task A_module_that_the_project_holds_is_never_sought_on_PyPI(
        string file,
        string script,
        string root
    )
    {
        var log = await _app.With(file, "").BuildAsync(script);

        var finding = log.Fails(Problems.MissingModule, $"<PythonRoot Include=\"{root}\" />");
        Assert.DoesNotContain("PythonPackage", finding.Text);
    }

    [Fact]
    public async Task A_folder_on_sys_path_is_to_be_named_as_a_root()
    {
        const string Script = "import sys\nsys.path.insert(0, 'src')\nfrom rules import double\n";
        _app.With("src/rules.py", "def double(x): return 2 * x");

        (await _app.BuildAsync(Script)).Only(Problems.ModuleNotOnWorkers, Severity.Message);
        var log = await _app.BuildAsync(
            Script + "from pyflink.table.udf import udf\nf = udf(double)"
        );
        log.Warns(Problems.ModuleNotOnWorkers, "<PythonRoot Include=\"src\" />").At("main.py", 3);

        _app.Project.Add("PythonRoot", "src");
        (await _app.BuildAsync()).IsSilent();
    }

    [Fact]
    public void The_starting_script_holds_any_name_as_text()
    {
        var start = new PackageStart("a \"b\" \\ é\n/shop/job.py", ["a \"b\" \\ é\n/"]);

        var read = PackageStart.Parse(
            System.Text.Encoding.UTF8.GetString(start.ToFile("").Content)
        )!;

        Assert.Equal((start.Entry, "shop/job"), (read.Entry, read.ModulePath));
    }

    private OrderedDictionary<string, byte[]> Zip() =>
        TestZip.Read(_app.Project.Root["app/bin/app.zip"]);

    private IEnumerable<string> ForWorkers() =>
        Zip()
            .Keys.Where(name => name.StartsWith("dep/", StringComparison.Ordinal))
            .Select(name => name["dep/".Length..]);
}
