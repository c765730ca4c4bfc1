using System.IO.Compression;

namespace PyFlink.EndToEnd.Tests;

public sealed class BuildTests(PackedSdk sdk)
{
    private const string Jar = "lib/pyflink-dependencies.jar";

    [Fact]
    public async Task Quickstart_builds_from_its_own_repository_and_lock()
    {
        using var workspace = new Workspace(sdk).CopySample("Quickstart");

        var output = await workspace.BuildAsync("-p:RestoreLockedMode=true");

        var zip = workspace.Zip("bin/Debug/Quickstart.zip");
        Assert.Contains($"Quickstart -> {workspace["bin/Debug/Quickstart.zip"]}", output);
        Assert.Equal(
            ["main.py", "readings.py", Jar, "dep/readings.py", "dep/thermo/__init__.py"],
            zip.Keys.Where(name => !name.Contains(".dist-info/"))
        );
        Assert.Equal(
            ["META-INF/MANIFEST.MF", "com/example/udfs/Slug.class", "com/example/text/Words.class"],
            TestZip.Read(zip[Jar]).Keys
        );
        Assert.Equal(zip[Jar], File.ReadAllBytes(workspace["bin/Debug/pyflink-dependencies.jar"]));
        Assert.Equal(
            "dep/",
            JsonFile
                .Read(workspace["bin/Debug/application_properties.json"])[0]
                .Member("PropertyMap")
                .Text("pyFiles")
        );
    }

    [Fact]
    public async Task The_zip_follows_every_change_and_nothing_else_is_written()
    {
        const string Items =
            """<JarReference Include="udf.jar" /><PythonPackage Include="six" />""";
        using var workspace = new Workspace(sdk).WriteProject(items: Items);
        new TestWheel("six").WriteTo(workspace.Wheelhouse);
        workspace.Write("udf.jar", TestZip.Of(("a.txt", "a"), ("b.txt", "b")));
        string[] files =
        [
            "main.py",
            "old.py",
            "gone.py",
            "tests/helper.py",
            "test_main.py",
            ".venv/x.py",
            "._main.py",
        ];
        files.ToList().ForEach(file => workspace.Write(file, "x = 1\n"));
        await workspace.BuildAsync();

        var written = WriteTimes(workspace);
        await workspace.BuildAsync();
        Assert.Equal(written, WriteTimes(workspace));

        workspace.Write("main.py", "x = 2\n");
        workspace.Write("added.py", "");
        File.Move(workspace["old.py"], workspace["new.py"]);
        await workspace.BuildAsync();
        Assert.Equal("x = 2\n", workspace.Zip().Text("main.py"));

        File.Delete(workspace["gone.py"]);
        await workspace.BuildAsync();
        Assert.Equal(
            ["main.py", "added.py", "new.py"],
            workspace.Zip().Keys.Where(name => !name.Contains('/'))
        );
        Assert.Equal(
            written[workspace["bin/Debug/pyflink-dependencies.jar"]],
            File.GetLastWriteTimeUtc(workspace["bin/Debug/pyflink-dependencies.jar"])
        );

        await workspace.BuildAsync("-p:ExcludeJarEntries=b.*");
        Assert.Equal(["META-INF/MANIFEST.MF", "a.txt"], TestZip.Read(workspace.Zip()[Jar]).Keys);

        await workspace.RunAsync("clean");
        Assert.Empty(Directory.GetFiles(workspace["bin"], "*", SearchOption.AllDirectories));
    }

    [Theory]
    [InlineData("<PythonEntry>mian.py</PythonEntry>", "", 1001, "app.flinkproj(2,")]
    [InlineData("<FlinkVersion>1.17</FlinkVersion>", "", 1002, "app.flinkproj(2,")]
    [InlineData("", """<JarReference Include="main.py" />""", 4001, "main.py")]
    public async Task A_mistake_is_coded_and_takes_the_old_zip_away(
        string properties,
        string items,
        int code,
        string place
    )
    {
        using var workspace = new Workspace(sdk).WriteProject(properties, items);
        workspace.Write("main.py", "x = 1\n");
        var old = workspace.Write("bin/Debug/app.zip", "from an earlier build");

        Assert.Contains(
            place,
            await workspace.FailAsync(
                Problems.All().Single(problem => problem.Number == code),
                "build"
            )
        );
        Assert.False(File.Exists(old));
    }

    [Fact]
    public async Task Odd_folder_names_locales_and_time_zones_change_no_byte()
    {
        using var plain = new Workspace(sdk).CopySample("Quickstart");
        using var odd = new Workspace(sdk, "İş é 100% #1 (a&b)").CopySample("Quickstart");
        (odd.Variables["TZ"], odd.Variables["LC_ALL"]) = ("Pacific/Kiritimati", "tr_TR.UTF-8");

        await plain.BuildAsync();
        await odd.BuildAsync();

        Assert.Equal(
            File.ReadAllBytes(plain["bin/Debug/Quickstart.zip"]),
            File.ReadAllBytes(odd["bin/Debug/Quickstart.zip"])
        );
    }

    [Fact]
    public async Task A_folder_name_that_MSBuild_misreads_is_named_as_the_cause()
    {
        using var workspace = new Workspace(sdk, "My%20Jobs").CopySample("Quickstart");

        Assert.Contains(
            "Rename that folder",
            await workspace.FailAsync(Problems.UnusableFolderName, "build")
        );
    }

    [Fact]
    public void The_package_carries_its_own_libraries_and_none_of_MSBuilds()
    {
        using var package = ZipFile.OpenRead(
            Path.Combine(sdk.Packages, $"PyFlink.Sdk.{Product.Version}.nupkg")
        );
        var names = package.Entries.Select(entry => entry.FullName).ToList();

        string[] tools =
        [
            "NuGet.Frameworks.dll",
            "PyFlink.Sdk.deps.json",
            "dotnet-flink.runtimeconfig.json",
        ];
        Assert.All(tools, tool => Assert.Contains("tools/any/" + tool, names));
        Assert.DoesNotContain(names, name => name.Contains("Microsoft.Build"));
    }

    /// <summary>Of our own files: NuGet touches its cache file on every restore.</summary>
    private static Dictionary<string, DateTime> WriteTimes(Workspace workspace) =>
        Directory
            .GetFiles(workspace.Folder, "*", SearchOption.AllDirectories)
            .Where(file => Path.GetDirectoryName(file) != workspace["obj"])
            .ToDictionary(file => file, File.GetLastWriteTimeUtc);
}
