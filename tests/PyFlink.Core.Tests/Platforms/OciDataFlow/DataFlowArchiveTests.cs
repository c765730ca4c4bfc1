using PyFlink.Core.Platforms.OciDataFlow;

namespace PyFlink.Core.Tests.Platforms.OciDataFlow;

public sealed class DataFlowArchiveTests : IDisposable
{
    private readonly TestProject _project = DataFlowProject.Create();

    public void Dispose() => _project.Dispose();

    [Theory]
    [InlineData("3.5.0", "3.11")]
    [InlineData("3.2.1", "3.8")]
    [InlineData("3.0.2", "3.6")]
    [InlineData("2.4.4", "3.6")]
    public async Task Everything_goes_where_the_Spark_version_looks_for_it(
        string spark,
        string python
    )
    {
        var jar = TestZip.OfBytes(new TestClass("a.B").Entry);
        _project
            .Set("SparkVersion", spark)
            .Items.Add(new TestWheel("six", "1.16").Resolved(_project.Root["wheels"]).ToItem());
        AddJar("ojdbc/ojdbc8.jar", jar);
        AddFile("PythonFile", "jobs/clean.py");
        AddFile("Content", "model.bin");

        var files = await _project.BuildArchiveAsync();

        Assert.Equal(
            [
                "version.txt",
                "java/ojdbc8.jar",
                $"python/lib/python{python}/site-packages/six.py",
                "python/lib/user/jobs/clean.py",
                "python/lib/user/model.bin",
            ],
            files
                .Keys.Where(name => !name.Contains(".dist-info"))
                .Select(name => name.Replace("six/__init__.py", "six.py"))
        );
        Assert.Equal(jar, files["java/ojdbc8.jar"]);
        Assert.Contains($"\npython={python}.", files.Text("version.txt"));
        Assert.EndsWith(
            "1 Java packages installed\nojdbc8.jar\n\n\n1 Python packages installed\n"
                + "Package Version\n------- -------\nsix     1.16\n",
            files.Text("version.txt")
        );
    }

    [Theory]
    [InlineData("models/m.bin", "python/lib/user/models/m.bin")]
    [InlineData("python\\lib64\\", "python/lib64/a.bin")]
    [InlineData(
        "python/lib/python3.11/site-packages/a.bin",
        "python/lib/python3.11/site-packages/a.bin"
    )]
    public async Task A_link_may_name_another_allowed_folder(string link, string name)
    {
        AddFile("Content", "a.bin", ("Link", link));

        Assert.Equal(["version.txt", name], (await _project.BuildArchiveAsync()).Keys);
    }

    [Fact]
    public async Task A_failed_validation_leaves_no_archive()
    {
        await _project.BuildArchiveAsync();
        AddFile("Content", "a.bin", ("Link", "python/data/a.bin"));

        await _project.BuildAsync();

        _project.Log.Has(Problems.OutsideDataFlowFolders, "python/data/a.bin");
        Assert.Empty(Directory.GetFiles(_project.Root["app/bin"]));
    }

    [Fact]
    public async Task A_check_points_at_the_line_that_asked_and_can_be_demoted()
    {
        _project.Write("new.jar", TestZip.OfBytes(new TestClass("a.B") { JavaVersion = 21 }.Entry));

        await _project
            .Add("JarReference", "new.jar")
            .Set("WarningsNotAsErrors", Problems.JarTooNewForSpark.Code)
            .BuildAsync();

        Assert.Equal(new(_project.File, 1), _project.Log.Has(Problems.JarTooNewForSpark).Location);
        Assert.True(File.Exists(_project.ArchivePath()));
    }

    [Fact]
    public async Task Different_jars_of_one_name_all_survive_and_copies_do_not()
    {
        TestMavenRepository
            .For(_project)
            .AddJar("org.one:core:1", TestZip.Of(("one", "")))
            .AddJar("org.two:core:1", TestZip.Of(("two", "")));
        _project.Add("MavenReference", "org.one:core:1").Add("MavenReference", "org.two:core:1");
        AddJar("z/lib/driver.jar", TestZip.Of(("z", "")));
        AddJar("y/lib/Driver.JAR", TestZip.Of(("y", "")));
        AddJar("copy/driver.jar", TestZip.Of(("a", "")));
        AddJar("a/driver.jar", TestZip.Of(("a", "")));

        var files = await _project.BuildArchiveAsync();

        Assert.Equal(
            [
                "java/2-driver.jar",
                "java/core-1.jar",
                "java/driver.jar",
                "java/lib-Driver.jar",
                "java/org.two-core-1.jar",
            ],
            files.Keys.Skip(1)
        );
        Assert.Distinct(files.Values.Select(Convert.ToHexString));
    }

    [Fact]
    public async Task Jars_of_a_virtual_environment_cache_or_repository_are_not_the_projects()
    {
        _project
            .Set("FlinkCachePath", "cache")
            .Add("MavenRepository", "central", ("Url", "repository"))
            .Write("env/pyvenv.cfg", "");
        Array.ForEach(
            ["env/jars/a.jar", "cache/b.jar", "repository/c/c-1.jar", "jars/d.jar"],
            path => AddJar(path, TestZip.Of((path, "")))
        );

        Assert.Equal(["version.txt", "java/d.jar"], (await _project.BuildArchiveAsync()).Keys);
    }

    [Theory]
    [InlineData("python/lib/user/a")]
    [InlineData("python/lib/user")]
    public async Task Files_that_no_disk_could_hold_together_are_refused(string link)
    {
        AddFile("Content", "a");
        AddFile("Content", "b", ("Link", link));

        await Expect.ThrowsAsync(Problems.ClashingFiles, _project.BuildAsync, link);
    }

    [Fact]
    public async Task The_archive_is_written_again_only_when_an_input_changes_and_always_alike()
    {
        AddJar("a.jar", TestZip.Of(("a", "")));
        await _project.BuildArchiveAsync();
        var (bytes, time) = (
            File.ReadAllBytes(_project.ArchivePath()),
            File.GetLastWriteTimeUtc(_project.ArchivePath())
        );

        await _project.BuildAsync();
        Assert.Equal(time, File.GetLastWriteTimeUtc(_project.ArchivePath()));

        Assert.Contains(
            "aarch64",
            (await _project.Set("TargetArchitecture", "arm64").BuildArchiveAsync()).Text(
                "version.txt"
            )
        );
        await _project.Set("TargetArchitecture", "amd64").BuildAsync();
        Assert.Equal(bytes, File.ReadAllBytes(_project.ArchivePath()));

        _project.Items.Clear();
        Assert.Equal(["version.txt"], (await _project.BuildArchiveAsync()).Keys);
    }

    [Fact]
    public async Task Java_sources_become_a_jar_of_their_own_for_the_runtimes_Java()
    {
        _project.Set("SparkVersion", "3.2.1").Variables["PATH"] = Path.GetDirectoryName(
            Judges.Command("javac").Program
        )!;
        AddJar("lib/app.jar", TestZip.OfBytes(new TestClass("a.Api").Entry));
        _project.Add("JavaSource", "Udf.java").Write("Udf.java", "class Udf { a.Api api; }");

        var files = await _project.BuildArchiveAsync();

        Assert.Equal(["version.txt", "java/app.jar", "java/lib-app.jar"], files.Keys);
        Assert.Equal(44 + 11, TestZip.Read(files["java/app.jar"])["Udf.class"][7]);

        _project.Write("Udf.java", "class Renamed { }");
        Assert.Contains(
            "Renamed.class",
            TestZip.Read((await _project.BuildArchiveAsync())["java/app.jar"]).Keys
        );
    }

    [Fact]
    public async Task Items_for_Managed_Flink_are_reported()
    {
        await _project.Add("Relocation", "com.google", ("To", "shaded")).BuildAsync();

        _project.Log.Has(Problems.NotForDataFlow, "Relocation");
    }

    [Fact]
    public void The_upload_command_keeps_a_path_in_one_word() =>
        Assert.Equal(
            @"oci os object put --bucket-name jobs --file '/it'\''s $HOME/archive.zip'"
                + " --name archive.zip",
            DataFlowArchive.UploadCommand("/it's $HOME/archive.zip", "jobs")
        );

    private void AddJar(string path, byte[] content) =>
        _project.Add("JarReference", path, ("IsDefault", "true")).Write(path, content);

    private void AddFile(string kind, string path, params (string, string)[] metadata) =>
        _project.Add(kind, path, metadata).Write(path, path);
}
