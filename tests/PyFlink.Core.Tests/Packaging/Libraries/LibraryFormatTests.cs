using PyFlink.Core.Packaging.Libraries;
using PyFlink.Core.Platforms.ManagedFlink;

namespace PyFlink.Core.Tests.Packaging.Libraries;

public sealed class LibraryFormatTests : IDisposable
{
    /// <summary>
    /// Published packages hold this. It must never be edited to suit a later release.
    /// </summary>
    private const string FormatOne = """
        {
          "format": 1,
          "items": [
            { "type": "MavenReference", "include": "com.example:udf", "metadata": { "Exclusions": "com.example:unwanted" } },
            { "type": "MavenVersion", "include": "com.example:udf", "metadata": { "Version": "2.0" } },
            { "type": "Relocation", "include": "com.example.old", "metadata": { "To": "shaded.old" } },
            { "type": "JarFilter", "include": "docs", "metadata": { "Excludes": "*.html" } },
            { "type": "JarMerge", "include": "lists", "metadata": { "Entries": "list.txt", "Strategy": "Lines" } },
            { "type": "JarReference", "include": "local.jar", "metadata": { "File": "jars/0/local.jar" } },
            { "type": "PythonPackage", "include": "six>=1 ; python_version >= '3'", "metadata": {} },
            { "type": "PythonPackage", "include": "colorama ; sys_platform == 'win32'", "metadata": {} },
            { "type": "PythonPackage", "include": "private", "metadata": { "File": "wheels/private-1.0-py3-none-any.whl" } }
          ]
        }
        """;

    private readonly TestProject _application = new();

    public void Dispose() => _application.Dispose();

    [Fact]
    public async Task A_library_in_format_1_builds_into_an_application()
    {
        _application.Reference(
            "Acme",
            TestZip.OfBytes(
                ("library.json", System.Text.Encoding.UTF8.GetBytes(FormatOne)),
                ("python/acme/__init__.py", "x = 1\n"u8.ToArray()),
                ("jars/0/local.jar", TestZip.Of(("list.txt", "a\n"), ("index.html", ""))),
                ("wheels/private-1.0-py3-none-any.whl", new TestWheel("private").ToBytes())
            )
        );
        TestMavenRepository
            .For(_application)
            .AddJar(
                "com.example:udf:2.0",
                TestZip.OfBytes(
                    new TestClass("com.example.old.Udf").Entry,
                    ("list.txt", "b\n"u8.ToArray())
                ),
                "com.example:unwanted:1"
            );
        new TestWheel("six").WriteTo(_application.Root["wheelhouse"]);
        _application
            .Set("PythonNoIndex", "true")
            .Add("PythonWheelhouse", _application.Root["wheelhouse"])
            .Write("main.py", "import acme\n");

        _application.Items.AddRange(await _application.ResolveAsync());
        _application.Items.AddRange(
            await Steps.Wheels(_application.Context(), CurrentTest.Cancellation)
        );
        _application.Items.AddRange(
            await Steps.Jars(_application.Context(), CurrentTest.Cancellation)
        );
        _application.Items.AddRange(
            await Steps.Shade(_application.Context(), CurrentTest.Cancellation)
        );
        await ApplicationZip.RunAsync(_application.Context(), CurrentTest.Cancellation);

        _application.Log.IsSilent();
        var zip = TestZip.Read(_application.Root["app/bin/app.zip"]);
        var jar = TestZip.Read(zip["lib/pyflink-dependencies.jar"]);
        Assert.Equal(
            [
                "acme/__init__.py",
                "dep/acme/__init__.py",
                "dep/private/__init__.py",
                "dep/six/__init__.py",
                "main.py",
            ],
            zip.Keys.Where(name => name.EndsWith(".py", StringComparison.Ordinal))
                .Order(StringComparer.Ordinal)
        );
        Assert.Equal(
            ["META-INF/MANIFEST.MF", "list.txt", "shaded/old/Udf.class"],
            jar.Keys.Order(StringComparer.Ordinal)
        );
        Assert.Equal("a\nb\n", jar.Text("list.txt"));
        Assert.DoesNotContain(
            Path.GetFileName(_application.Root.Path),
            _application.Root.Read("app/flink.lock.json")
        );
    }

    [Fact]
    public async Task A_newer_format_is_refused_whatever_else_it_holds()
    {
        _application
            .Add("PackageReference", "acme")
            .Reference("Acme", TestZip.Of(("library.json", """{ "format": 2, "items": 7 }""")));

        var refusal = await Expect.ThrowsAsync(
            Problems.NewerLibraryFormat,
            _application.ResolveAsync,
            "Acme is in library format 2"
        );

        Assert.Equal(1, refusal.Location!.Line);
    }

    [Theory]
    [InlineData("""{ "items": [] }""")]
    [InlineData("""{ "format": "1", "items": [] }""")]
    [InlineData("""{ "format": 1, "items": [null] }""")]
    [InlineData(
        """{ "format": 1, "items": [{ "type": "MavenRepository", "include": "central" }] }"""
    )]
    [InlineData(
        """{ "format": 1, "items": [{ "type": "JarReference", "include": "/some/where.jar" }] }"""
    )]
    [InlineData(
        """{ "format": 1, "items": [{ "type": "JarReference", "include": "a.jar", "metadata": """
            + """{ "File": "../a.jar" } }] }"""
    )]
    [InlineData(
        """{ "format": 1, "items": """
            + """[{ "type": "PythonPackage", "include": "a @ file:///a-1-py3-none-any.whl" }] }"""
    )]
    [InlineData(
        """{ "format": 1, "items": """
            + """[{ "type": "PythonPackage", "include": "a-1-py3-none-any.whl" }] }"""
    )]
    [InlineData(
        """{ "format": 1, "items": [{ "type": "MavenReference", "include": "a:b", "metadata": """
            + """{ "Version": 1 } }] }"""
    )]
    public async Task A_manifest_can_name_no_repository_address_or_outside_file(string manifest)
    {
        _application.Reference("Acme", TestZip.Of(("library.json", manifest)));

        await Expect.ThrowsAsync(Problems.DamagedLibrary, _application.ResolveAsync, "Acme");
    }

    [Fact]
    public async Task An_entry_cannot_be_unpacked_outside_its_folder()
    {
        _application.Reference(
            "Acme",
            TestZip.Of(
                ("library.json", """{ "format": 1, "items": [] }"""),
                ("python/../../x.py", "")
            )
        );

        await Expect.ThrowsAsync(Problems.UnsafeEntryName, _application.ResolveAsync);
        Assert.Empty(
            Directory.GetFiles(_application.Root.Path, "x.py", SearchOption.AllDirectories)
        );
    }

    [Fact]
    public void Any_manifest_is_read_or_refused()
    {
        var project = _application
            .AddXml("""<MavenVersion Include="com.example:udf" Version="1.0" />""")
            .Context()
            .Project;
        var library = new LibraryAsset("Acme", new(1, 20), "library.zip", project.Location);

        Fuzz.Text(
            [FormatOne],
            text =>
                _ = new JarPrecedence(project, new())
                    .Apply(LibraryManifest.Read(text, library))
                    .ToList(),
            thorough: 100_000
        );
    }
}
