using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Tests.Packaging.Libraries;

public sealed class LibraryResolutionTests : IDisposable
{
    private readonly TestProject _application = new();

    public void Dispose() => _application.Dispose();

    [Theory]
    [InlineData("1.18", "1.18")]
    [InlineData("1.19", "1.18")]
    [InlineData("1.20", "1.20")]
    [InlineData("2.3", "2.2")]
    public async Task The_nearest_version_of_the_same_major_is_taken(
        string application,
        string taken
    )
    {
        _application.Set("FlinkVersion", application);
        Array.ForEach(["2.2", "1.20", "1.18"], flink =>
            _application.Reference("Acme", ArchiveWith($"for_{flink}.py"), flink)
        );

        Assert.Equal(
            $"for_{taken}.py",
            Assert.Single(await _application.ResolveAsync())["Link"].Text
        );
    }

    [Theory]
    [InlineData("1.19")]
    [InlineData("2.2")]
    public async Task A_newer_version_or_another_major_does_not_serve(string application)
    {
        _application
            .Set("FlinkVersion", application)
            .Reference("Acme", ArchiveWith("x.py"), "1.20");

        await Expect.ThrowsAsync(
            Problems.LibraryNotForRuntime,
            _application.ResolveAsync,
            "Acme is built for Flink 1.20",
            $"targets Flink {application}"
        );
    }

    [Theory]
    [InlineData("1.9", "1.10", "1.10", true)]
    [InlineData("1.10", "1.9", "1.10", true)]
    [InlineData("1.9", "1.9", "1.9", false)]
    [InlineData("[1,2)", "1.9", "1.9", false)]
    [InlineData("[1,2)", "2.1", "2.1", true)]
    [InlineData("", "1.9", "1.9", false)]
    public async Task Between_libraries_the_highest_version_wins(
        string first,
        string second,
        string used,
        bool warns
    )
    {
        await _application.ReferenceAsync(
            "A",
            $"""<MavenReference Include="g:a" Version="{first}" />"""
        );
        await _application.ReferenceAsync(
            "B",
            $"""<MavenReference Include="g:a" Version="{second}" />"""
        );

        Assert.Equal([$"MavenReference g:a Version={used}"], await _application.BroughtAsync());
        Assert.Equal(
            warns ? [Problems.LibrariesDisagree.Code] : [],
            _application.Log.Reported.Select(diagnostic => diagnostic.Code)
        );
    }

    [Fact]
    public async Task Rules_that_differ_are_reported_and_a_provided_reference_hides_nothing()
    {
        await _application.ReferenceAsync(
            "B",
            """<Relocation Include="x" To="b.x" /><MavenReference Include="g:a:1" />"""
        );
        await _application.ReferenceAsync(
            "A",
            """<Relocation Include="x" To="a.x" />"""
                + """<MavenReference Include="g:a:2" Scope="provided" />"""
        );

        Assert.Equal(
            ["Relocation x To=a.x", "MavenReference g:a:1"],
            await _application.BroughtAsync()
        );
        _application.Log.Has(
            Problems.LibrariesDisagree,
            "B asks for To=\"b.x\" and A for To=\"a.x\", which is used"
        );
    }

    [Theory]
    [InlineData("""<MavenReference Include="g:a:3" />""", "", false)]
    [InlineData("""<MavenReference Include="g:a" Version="1" />""", "", true)]
    [InlineData(
        """<MavenVersion Include="g:a" Version="3" />""",
        "MavenReference g:a Version=3 Type=jar",
        false
    )]
    [InlineData(
        """<MavenReference Include="g:a:1" Classifier="linux" /><MavenVersion Include="g:a:2" />""",
        "MavenReference g:a Version=2 Type=jar",
        false
    )]
    public async Task The_applications_own_artifact_wins_and_a_downgrade_is_reported(
        string own,
        string brought,
        bool warns
    )
    {
        await _application
            .AddXml(own)
            .ReferenceAsync("A", """<MavenReference Include="g:a:1" />""");
        await _application.ReferenceAsync("B", """<MavenReference Include="g:a:2" />""");

        Assert.Equal(brought, string.Concat(await _application.BroughtAsync()));
        Assert.Equal(
            warns ? [Problems.LibraryVersionOverridden.Code] : [],
            _application.Log.Reported.Select(diagnostic => diagnostic.Code)
        );
    }

    [Fact]
    public async Task The_applications_connector_wins_under_any_name_and_over_its_artifact()
    {
        await _application
            .Add("FlinkConnector", "Upsert-Kafka")
            .ReferenceAsync(
                "A",
                """
                <FlinkConnector Include="kafka" /><MavenReference Include="org.apache.flink:flink-sql-connector-kafka:3.3.0-1.20" />
                """
            );

        Assert.Empty(await _application.BroughtAsync());
        _application.Log.IsSilent();
    }

    [Theory]
    [InlineData("six", "six[more]>=2|six<4", false)]
    [InlineData("Six==3", "six[more]|six", false)]
    [InlineData("six==1", "six[more]|six", true)]
    public async Task Python_ranges_all_hold_unless_the_application_states_its_own(
        string own,
        string brought,
        bool warns
    )
    {
        _application.Add("PythonRequirements", "requirements.txt").Write("requirements.txt", own);
        await _application.ReferenceAsync(
            "A",
            """<PythonPackage Include="six" Version=">=2" Extras="more" />"""
        );
        await _application.ReferenceAsync(
            "B",
            """<PythonPackage Include="six" Version="&lt;4" />"""
        );

        Assert.Equal(
            brought,
            string.Join('|', (await _application.ResolveAsync()).Select(item => item.Include))
        );
        Assert.Equal(
            warns ? [Problems.LibraryVersionOverridden.Code] : [],
            _application.Log.Reported.Select(diagnostic => diagnostic.Code)
        );
    }

    [Fact]
    public async Task Libraries_may_share_a_file_only_if_it_is_the_same()
    {
        await _application.ReferenceAsync("A", "", ("acme/__init__.py", ""), ("acme/a.py", "a"));
        await _application.ReferenceAsync("B", "", ("acme/__init__.py", ""), ("acme/b.py", "b"));
        Assert.Equal(
            ["acme/__init__.py", "acme/a.py", "acme/b.py"],
            (await _application.ResolveAsync()).Select(file => file["Link"].Text)
        );

        await _application.ReferenceAsync("C", "", ("acme/a.py", "c"));
        await Expect.ThrowsAsync(
            Problems.ClashingFiles,
            _application.ResolveAsync,
            "A and C",
            "acme/a.py"
        );
    }

    [Fact]
    public async Task The_applications_own_file_wins_with_a_warning()
    {
        await _application.ReferenceAsync("A", "", ("same.py", ""), ("patched.py", "old"));
        _application.AddXml("""<PythonFile Include="same.py;patched.py" />""").Write("same.py", "");
        var patch = _application.Write("patched.py", "new");
        _application.Items.AddRange(await _application.ResolveAsync());

        var context = _application.Context();

        Assert.Equal(patch, ProjectFiles.Read(context.Project, context.Log)[0].Path);
        context.Log.Has(Problems.LibraryFileReplaced, "'patched.py' of the library A");
    }

    [Fact]
    public async Task An_unpacked_file_that_was_edited_is_put_right()
    {
        await _application.ReferenceAsync("A", "", ("a.py", "sound"));
        File.WriteAllText(Assert.Single(await _application.ResolveAsync()).Include, "edited");

        Assert.Equal(
            "sound",
            File.ReadAllText(Assert.Single(await _application.ResolveAsync()).Include)
        );
    }

    [Fact]
    public async Task A_referenced_application_gives_nothing()
    {
        var other = _application.Root.Write("other/other.flinkproj", "");
        _application
            .Add("ProjectReference", "../other/other.flinkproj")
            .Add("FlinkLibrary", other, ("Name", "other"), ("Project", other));
        _application.Write("obj/project.assets.json", "{}");

        Assert.Empty(await _application.ResolveAsync());
        Assert.Equal(
            1,
            _application.Log.Has(Problems.NotALibrary, "other is an application").Location!.Line
        );
    }

    private static byte[] ArchiveWith(string module) =>
        TestZip.Of(("library.json", """{ "format": 1, "items": [] }"""), ("python/" + module, ""));
}
