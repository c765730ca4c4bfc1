using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Platforms.ManagedFlink;

namespace PyFlink.Core.Tests.Packaging.Layout;

public sealed class ApplicationZipTests : IDisposable
{
    private const string Jar = "lib/pyflink-dependencies.jar";

    private readonly TestProject _project = new();

    public ApplicationZipTests() =>
        _project.Add(
            "ShadedJar",
            _project.Write(
                "bin/fat.jar",
                TestZip.Of(("META-INF/MANIFEST.MF", "Manifest-Version: 1.0\n"))
            )
        );

    public void Dispose() => _project.Dispose();

    [Fact]
    public async Task A_lone_script_gets_a_jar_and_no_dep_folder()
    {
        Found("main.py");

        Assert.Equal(["main.py", Jar], await BuildAsync());
        Assert.Equal(
            $$$"""[{"PropertyGroupId":"kinesis.analytics.flink.run.options","PropertyMap":"""
                + $$$"""{"python":"main.py","jarfile":"{{{Jar}}}"}}]""",
            Properties()
        );
    }

    [Fact]
    public async Task Workers_get_the_wheels_and_a_copy_of_the_other_files()
    {
        Found("main.py", "pkg/udfs.py");
        _project.Add("Content", _project.Root.Write("shared/rates.csv", ""), ("Link", @"data\"));
        AddWheel("six.py");

        var names = await BuildAsync();

        Assert.Equal(
            [
                "main.py",
                "data/rates.csv",
                "pkg/udfs.py",
                Jar,
                "dep/data/rates.csv",
                "dep/pkg/udfs.py",
                "dep/six.py",
            ],
            names.Take(7)
        );
        Assert.Contains("\"pyFiles\":\"dep/\"", Properties());
        _project.Log.IsSilent();
    }

    [Fact]
    public async Task Copies_start_from_the_entry_scripts_folder_as_imports_do()
    {
        _project.Set("PythonEntry", @"src\job.py");
        Found("src/job.py", "src/udfs.py", "common/util.py");

        Assert.Equal(
            [
                "src/job.py",
                "common/util.py",
                "src/udfs.py",
                Jar,
                "dep/udfs.py",
                "dep/common/util.py",
            ],
            await BuildAsync()
        );
    }

    [Fact]
    public async Task Environments_other_projects_and_pips_folder_are_left_out()
    {
        Found("main.py", "py311/bin/activate_this.py", "shared/lib.py", "vendored/six.py");
        _project.Write("py311/pyvenv.cfg", "");
        _project.Write("shared/shared.flinkproj", "");
        _project.Write("vendored/six-1.0.dist-info/METADATA", "");

        Assert.Equal(["main.py", Jar], await BuildAsync());
        _project.Log.Has(Problems.InstalledPackagesIgnored, "'vendored'");
    }

    [Fact]
    public async Task Links_that_loop_or_leave_are_reported()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Symbolic links need a privilege.");
        Found("main.py");
        Directory.CreateSymbolicLink(_project.Root["app/again"], ".");
        File.CreateSymbolicLink(
            _project.Root["app/outside.py"],
            _project.Root.Write("home/private.py", "")
        );
        _project
            .Add("PythonFile", "outside.py", ("IsDefault", "true"))
            .Add("PythonFile", "again/main.py", ("IsDefault", "true"));

        Assert.Equal(["main.py", "outside.py", Jar, "dep/outside.py"], await BuildAsync());
        _project.Log.Has(Problems.LinkLoops, "'again'");
        _project.Log.Has(Problems.LinkLeavesProject, "'outside.py'");
    }

    [Fact]
    public async Task Items_override_the_properties_file_and_the_zip_decides_the_run_options()
    {
        Found("main.py");
        _project.Write(
            "application_properties.json",
            """
            [ { "PropertyGroupId": "kinesis.analytics.flink.run.options", "PropertyMap": { "python": "old.py", "pyFiles": "dep/" } },
              { "PropertyGroupId": "Input0", "PropertyMap": { "topic": "old", "batch": 5 } } ]
            """
        );
        _project
            .Add("RuntimeProperty", "topic", ("Group", "Input0"), ("Value", " a\"b\\é"))
            .Add("PythonArchive", _project.Write("model.zip", TestZip.Of(("m", ""))));

        Assert.Equal(["main.py", "model.zip", Jar], await BuildAsync());
        Assert.EndsWith(
            $$$"""{"python":"main.py","jarfile":"{{{Jar}}}","pyArchives":"model.zip"}},"""
                + """{"PropertyGroupId":"Input0","PropertyMap":"""
                + """{"topic":" a\u0022b\\\u00E9","batch":"5"}}]""",
            Properties()
        );
        _project.Log.Has(Problems.RunOptionReplaced, "old.py");
    }

    [Fact]
    public async Task A_module_that_replaces_a_packages_is_reported()
    {
        Found("main.py", "six.py");
        AddWheel("six.py");

        await BuildAsync();

        _project.Log.Has(Problems.FileHidesPackage, "six-1.0");
    }

    [Fact]
    public void A_file_named_as_a_folder_at_any_depth_is_refused_with_the_first_file_inside()
    {
        string[] names = ["a/bc/x", "a/b/c/first", "a/b/second", "a/b"];
        var files = Array.ConvertAll(names, name => new DiskFile(name, "/" + name));
        void Check(DiskFile[] some) => ProjectFiles.RefuseFilesNamedAsFolders(some, new("p"));

        Check(files[..^1]);
        var refusal = Assert.Throws<DiagnosticException>(() => Check(files));

        Assert.StartsWith(
            "'/a/b' and '/a/b/c/first' would both be 'a/b'",
            refusal.Diagnostic.Cause
        );
    }

    [Theory]
    [InlineData("main.py", "PYFL1101")]
    [InlineData("lib", "PYFL1101")]
    [InlineData(Jar, "PYFL1101")]
    [InlineData("../up.txt", "PYFL4003")]
    [InlineData("C:/up.txt", "PYFL4003")]
    public async Task A_link_that_clashes_or_escapes_is_refused(string link, string code)
    {
        Found("main.py");
        _project.Add("Content", _project.Write("data.txt", ""), ("Link", link));

        Assert.Equal(
            code,
            (await Assert.ThrowsAsync<DiagnosticException>(BuildAsync)).Diagnostic.Code
        );
    }

    [Fact]
    public async Task A_missing_entry_script_gets_the_likely_one()
    {
        Found("job.py");

        await Expect.ThrowsAsync(
            Problems.MissingEntryScript,
            BuildAsync,
            "'main.py'",
            "<PythonEntry>job.py</PythonEntry>"
        );
    }

    private void Found(params string[] names)
    {
        foreach (var name in names)
        {
            _project.Add("PythonFile", name, ("IsDefault", "true")).Write(name, $"# {name}\n");
        }
    }

    private void AddWheel(string module) =>
        _project.Add(
            "ResolvedWheel",
            _project.Root.Write(
                "six-1.0-py3-none-any.whl",
                TestZip.Of(
                    (module, ""),
                    ("six-1.0.dist-info/METADATA", "Name: six\nVersion: 1.0\n"),
                    ("six-1.0.dist-info/WHEEL", "Wheel-Version: 1.0\n")
                )
            )
        );

    private string Properties() =>
        JsonFile.Read(_project.Root["app/bin/application_properties.json"]).ToJsonString();

    private async Task<string[]> BuildAsync()
    {
        await ApplicationZip.RunAsync(_project.Context(), Cancellation);
        return [.. TestZip.Read(_project.Root["app/bin/app.zip"]).Keys];
    }
}
