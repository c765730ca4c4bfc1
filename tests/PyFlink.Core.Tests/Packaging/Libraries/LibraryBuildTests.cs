namespace PyFlink.Core.Tests.Packaging.Libraries;

public sealed class LibraryBuildTests : IDisposable
{
    private readonly TestProject _library = new();
    private readonly TestProject _application = new();

    public void Dispose()
    {
        _library.Dispose();
        _application.Dispose();
    }

    [Fact]
    public async Task Requirements_travel_and_their_sources_and_credentials_do_not()
    {
        _library
            .AddXml(
                """
                <MavenRepository Include="private" Url="https://me:secret@repository.invalid/" />
                <FlinkConnector Include="kafka" />
                <MavenReference Include="a:b" Version="1" Note="secret" />
                <MavenReference Include="a:tests" Version="1" Scope="Test" />
                <MavenReference Include="a:of-another-library" Version="1" Implicit="true" />
                <PythonPackage Include="Boto3" Version="1.34" Extras="crt" Bundle="false" />
                <PythonRequirements Include="requirements.txt" />
                """
            )
            .Set("PythonIndexUrl", "https://me:secret@index.invalid/");
        _library.Write(
            "requirements.txt",
            "--extra-index-url https://me:secret@index.invalid/\n-c constraints.txt\nsix>=1.16\n"
        );
        _library.Write("constraints.txt", "six==1.17\n");

        var archive = await GiveAsync();

        Assert.DoesNotContain("secret", archive.Text("library.json"));
        Assert.Equal(
            [
                "FlinkConnector kafka",
                "MavenReference a:b Version=1",
                "PythonPackage boto3[crt]==1.34 Bundle=false",
                "PythonPackage six>=1.16",
            ],
            await _application.BroughtAsync()
        );
        Assert.All(await _application.ResolveAsync(), item => Assert.True(item["Implicit"].Flag()));
    }

    [Fact]
    public async Task Markers_are_judged_for_the_application_not_for_the_library()
    {
        _library.Set("FlinkVersion", "FLINK-1_15").Add("PythonRequirements", "requirements.txt");
        _library.Write(
            "requirements.txt",
            "old; python_version < '3.9'\nnew; python_version >= '3.9'\n"
        );

        await GiveAsync();

        Assert.Equal(
            ["PythonPackage new ; python_version >= '3.9'"],
            await _application.BroughtAsync()
        );
    }

    [Fact]
    public async Task Local_jars_and_wheels_are_carried_and_src_is_the_root()
    {
        var wheel = new TestWheel("private").WriteTo(_library.Root["app/wheels"]);
        _library.AddXml(
            """
            <JarReference Include="a/udf.jar;b/udf.jar" />
            <PythonFile Include="setup.py;src/acme/x.py" />
            <Content Include="src/acme/.data" />
            """
        );
        _library.Add("PythonPackage", wheel);
        Array.ForEach(["a/udf.jar", "b/udf.jar"], jar =>
            _library.Write(jar, TestZip.Of((jar, "")))
        );
        Array.ForEach(["setup.py", "src/acme/x.py", "src/acme/.data"], file =>
            _library.Write(file, "")
        );

        var archive = await GiveAsync();

        Assert.Equal(
            [
                "library.json",
                "python/acme/.data",
                "python/acme/x.py",
                "jars/0/udf.jar",
                "jars/1/udf.jar",
                "wheels/private-1.0-py3-none-any.whl",
            ],
            archive.Keys
        );
        Assert.DoesNotContain(Path.GetFileName(_library.Root.Path), archive.Text("library.json"));
        Assert.Equal(
            ["a/udf.jar", "b/udf.jar"],
            (await _application.ResolveAsync())
                .Where(item => item.Kind == "JarReference")
                .SelectMany(jar => TestEntries(jar.Include))
        );
    }

    [Fact]
    public async Task The_archive_follows_its_requirements_file()
    {
        _library.Add("PythonRequirements", "requirements.txt").Write("requirements.txt", "six\n");
        var path = (await _library.BuildAsync()).Include;
        var written = File.GetLastWriteTimeUtc(path);

        await _library.BuildAsync();
        Assert.Equal(written, File.GetLastWriteTimeUtc(path));

        _library.Write("requirements.txt", "ten\n");
        await _library.BuildAsync();
        Assert.Contains("ten", TestZip.Read(path).Text("library.json"));
    }

    [Theory]
    [InlineData(
        """<PythonPackage Include="a @ https://me:secret@files.invalid/a-1-py3-none-any.whl" />""",
        1206
    )]
    [InlineData("""<PythonArchive Include="x.py" />""", 1206)]
    [InlineData("""<PythonFile Include="x.py" /><Content Include="x.py" Link="X.py" />""", 1101)]
    [InlineData("""<JarReference Include="x.py" />""", 4001)]
    [InlineData("""<MavenReference Include="a:b" Scope="system" />""", 1003)]
    public async Task What_no_application_could_use_is_refused_at_once(string items, int code)
    {
        _library.AddXml(items).Write("x.py", "x = 1\n");

        var refusal = await Expect.ThrowsAsync(
            Problems.All().Single(problem => problem.Number == code),
            _library.BuildAsync
        );

        Assert.DoesNotContain("secret", refusal.Text);
        Assert.False(File.Exists(_library.Root["app/bin/app.zip"]));
    }

    private static List<string> TestEntries(string jar)
    {
        using var zip = System.IO.Compression.ZipFile.OpenRead(jar);
        return [.. zip.Entries.Select(entry => entry.FullName)];
    }

    private async Task<OrderedDictionary<string, byte[]>> GiveAsync()
    {
        var built = await _library.BuildAsync();
        _library.Log.IsSilent();
        _application.Reference(
            "Acme",
            File.ReadAllBytes(built.Include),
            built["FlinkVersion"].Text!
        );
        return TestZip.Read(built.Include);
    }
}
