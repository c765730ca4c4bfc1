using PyFlink.Core.Tests.Tool;
using static PyFlink.Testing.TestMavenRepository;

namespace PyFlink.Core.Tests.Frontends.Import;

public sealed class PomImportTests : IDisposable
{
    private const string Assembly =
        "<descriptors><descriptor>assembly.xml</descriptor></descriptors>";

    private readonly TestTool _tool = new() { Variables = { ["FlinkOffline"] = "true" } };
    private string _messages = "";

    public PomImportTests() => _tool.Folder.Write("main.py", "");

    public void Dispose() => _tool.Dispose();

    [Fact]
    public async Task Dependencies_management_and_repositories_keep_their_order_and_meaning()
    {
        _tool.Folder.Write(
            "base/pom.xml",
            Pom(
                "g:base:pom:1",
                "<properties><flink.version>1.19.1</flink.version></properties>"
                    + Dependencies("g:inherited:1")
            )
        );

        var project = await ImportAsync(
            "<parent><groupId>g</groupId><artifactId>base</artifactId><version>1</version>"
                + "<relativePath>base</relativePath></parent>"
                + "<repositories><repository><id>local</id>"
                + "<url>file://${project.basedir}/deps</url></repository>"
                + "<repository><id>team</id><url>https://me:hunter2@repo.invalid/m2</url>"
                + "</repository></repositories>"
                + Management("g:bom:pom:2 import", "g:pinned:3")
                + Dependencies(
                    "g:managed: -x:* -y:z",
                    "g:native:jar:linux:[1,2)",
                    "org.apache.flink:flink-core:${flink.version} provided",
                    "org.apache.flink:flink-hadoop-fs:${flink.version}"
                )
        );

        Assert.Equal(
            $"""
            <Project Sdk="PyFlink.Sdk/{Product.Version}">
              <PropertyGroup>
                <FlinkVersion>1.19</FlinkVersion>
                <PythonEntry>main.py</PythonEntry>
                <Version>2.1-SNAPSHOT</Version>
              </PropertyGroup>
              <ItemGroup>
                <MavenRepository Include="local" Url="deps" />
                <MavenRepository Include="team" Url="https://repo.invalid/m2" />
                <MavenBom Include="g:bom" Version="2" />
                <MavenVersion Include="g:pinned" Version="3" />
                <MavenReference Include="g:managed" Exclusions="x:*;y:z" />
                <MavenReference Include="g:native" Version="[1,2)" Classifier="linux" />
                <MavenReference Include="org.apache.flink:flink-core" Version="1.19.1" Scope="provided" />
                <MavenReference Include="org.apache.flink:flink-hadoop-fs" Version="1.19.1" Bundle="true" />
                <MavenReference Include="g:inherited" Version="1" />
              </ItemGroup>
            </Project>

            """,
            project
        );
        Assert.DoesNotContain("hunter2", _messages);
    }

    [Theory]
    [InlineData("org.apache.flink:flink-sql-connector-kafka:3.2.0-1.18", "1.18", false)]
    [InlineData("org.apache.hudi:hudi-flink1.19-bundle:1.0.2", "1.19", false)]
    [InlineData("org.apache.flink:flink-connector-kafka:4.0.1-2.0", "2.2", true)]
    [InlineData("g:a:2.3.0", "1.20", true)]
    public async Task The_runtime_is_told_from_the_dependencies(
        string dependency,
        string version,
        bool isGuess
    )
    {
        Assert.Contains($"<FlinkVersion>{version}<", await ImportAsync(Dependencies(dependency)));
        Assert.Equal(isGuess, _messages.Contains(Problems.NotImported.Code));
    }

    [Fact]
    public async Task Shades_rules_are_written_unless_the_build_has_them_already()
    {
        _tool.Folder.Write("src/main/java/A.java", "");

        var project = await ImportAsync(
            Plugin(
                "shade",
                """
                <artifactSet><excludes><exclude>org.slf4j:*</exclude><exclude>g:big</exclude></excludes></artifactSet>
                <filters>
                  <filter><artifact>*:*</artifact><excludes><exclude>META-INF/*.SF</exclude><exclude>**/*.html</exclude></excludes></filter>
                  <filter><artifact>g:a</artifact><includes><include>a/$Inner@*</include></includes></filter>
                </filters>
                <relocations><relocation><pattern>a.b</pattern><shadedPattern>c.d</shadedPattern><excludes><exclude>a.b.Api</exclude></excludes></relocation></relocations>
                <transformers>
                  <transformer implementation="x.ServicesResourceTransformer" />
                  <transformer implementation="x.AppendingTransformer"><resource>app.conf</resource></transformer>
                </transformers>
                """
            )
        );

        Assert.All(
            [
                "<ExcludeArtifacts>$(ExcludeArtifacts);g:big<",
                "<ExcludeJarEntries>**/*.html<",
                """Artifacts="g:a" Includes="a/%24Inner%40*" />""",
                """<Relocation Include="a.b" To="c.d" Excludes="a.b.Api" />""",
                """Entries="app.conf" Strategy="Append" />""",
                """<JavaSource Include="src/main/java/**/*.java" />""",
            ],
            line => Assert.Contains(line, project)
        );
    }

    [Fact]
    public async Task An_artifact_set_that_names_dependencies_bundles_only_those()
    {
        var project = await ImportAsync(
            Dependencies("g:a:1", "g:b:1")
                + Plugin(
                    "shade",
                    "<artifactSet><includes><include>g:a</include></includes></artifactSet>"
                )
        );

        Assert.Contains("$(ExcludeArtifacts);*:*<", project);
        Assert.Contains("""g:a" Version="1" Bundle="true" />""", project);
        Assert.Contains("""g:b" Version="1" />""", project);
    }

    [Fact]
    public async Task Includes_with_wildcards_leave_out_the_other_dependencies()
    {
        const string Set = "<artifactSet><includes><include>g:*</include></includes></artifactSet>";

        var project = await ImportAsync(Dependencies("g:a:1", "h:b:1") + Plugin("shade", Set));

        Assert.Contains("$(ExcludeArtifacts);h:b<", project);
    }

    [Fact]
    public async Task The_assemblys_files_keep_their_places_and_pips_folder_becomes_packages()
    {
        _tool.Folder.Write("dep/six-1.17.0.dist-info/METADATA", "");
        _tool.Folder.Write("jobs/run.py", "");
        _tool.Folder.Write("schema.avsc", "");
        _tool.Folder.Write(
            "application_properties.json",
            """[{"PropertyGroupId":"kinesis.analytics.flink.run.options","PropertyMap":{"python":"wrapper/jobs/run.py"}}]"""
        );
        _tool.Folder.Write(
            "assembly.xml",
            """
            <assembly><fileSets>
              <fileSet><directory>${project.basedir}</directory><outputDirectory>/</outputDirectory>
                <includes><include>**/*.py</include><include>schema.avsc</include></includes><excludes><exclude>dep/**</exclude></excludes></fileSet>
              <fileSet><directory>dep</directory></fileSet>
              <fileSet><directory>conf</directory><outputDirectory>etc</outputDirectory><includes><include>prod/*.yaml</include></includes></fileSet>
              <fileSet><directory>${project.build.directory}</directory><outputDirectory>lib</outputDirectory></fileSet>
            </fileSets><files><file><source>keys/a.pem</source><destName>ca.pem</destName></file></files></assembly>
            """
        );

        var project = await ImportAsync(Plugin("assembly", Assembly));

        Assert.Contains("<PythonEntry>jobs/run.py<", project);
        Assert.Contains(
            """
              <ItemGroup>
                <PythonFile Remove="dep/**" />
                <Content Include="schema.avsc" Exclude="dep/**" />
                <PythonPackage Include="six" Version="1.17.0" />
                <Content Include="conf/prod/*.yaml" Link="etc/prod/%(RecursiveDir)%(Filename)%(Extension)" />
                <Content Include="keys/a.pem" Link="ca.pem" />
              </ItemGroup>
            """,
            project
        );
    }

    [Theory]
    [InlineData("<includes><include>main.py</include><include>dep/**</include></includes>", "")]
    [InlineData("<includes><include>**/*.py</include></includes>", "")]
    [InlineData("", """<Content Include="**" Exclude="dep/**;bin/**;""")]
    public async Task Pips_folder_is_recognised_whichever_pattern_takes_it(
        string includes,
        string content
    )
    {
        InstallSix("dep/");

        var project = await ImportAssemblyAsync(
            $"<fileSets><fileSet>{includes}</fileSet></fileSets>"
        );

        Assert.Contains("""<PythonPackage Include="six" Version="1.17.0" />""", project);
        Assert.Contains("""<PythonFile Remove="dep/**" />""", project);
        Assert.DoesNotContain("Include=\"dep/", project);
        Assert.Contains(content, project);
    }

    [Theory]
    [InlineData(
        "dep",
        """<Content Include="dep/**" Exclude="dep/six-1.17.0.dist-info/**;dep/six.py;dep/**/.*/**" />"""
    )]
    [InlineData(".", """<Content Include="**" Exclude="six-1.17.0.dist-info/**;six.py;bin/**;""")]
    public async Task Own_modules_among_installed_packages_are_kept(string folder, string content)
    {
        InstallSix(folder + "/");
        _tool.Folder.Write(folder + "/mine.py", "");

        Assert.Contains(
            content,
            await ImportAssemblyAsync(
                $"<fileSets><fileSet><directory>{folder}</directory></fileSet></fileSets>"
            )
        );
        Assert.DoesNotContain("can go", _messages);
    }

    [Fact]
    public async Task What_the_run_options_load_is_still_loaded()
    {
        InstallSix("my_deps/");
        Array.ForEach(["my_deps/mine.py", "lib/kinesis.jar", "more/one.py", "old.egg"], path =>
            _tool.Folder.Write(path, "")
        );
        _tool.Folder.Write(
            "application_properties.json",
            """
            [{"PropertyGroupId":"kinesis.analytics.flink.run.options",
              "PropertyMap":{"jarfile":"app/lib/kinesis.jar","pyFiles":"my_deps/,more/one.py,old.egg"}}]
            """
        );

        var project = await ImportAsync("");

        Assert.All(
            [
                """<JarReference Include="lib/kinesis.jar" />""",
                """<PythonFile Include="more/one.py" Link="dep/" />""",
                """my_deps/six.py;my_deps/**/__pycache__/**" Link="dep/%(RecursiveDir)""",
            ],
            line => Assert.Contains(line, project)
        );
        Assert.Contains("Not carried over: 'old.egg'", _messages);
    }

    [Fact]
    public async Task A_project_in_a_subfolder_takes_no_build_output_or_virtual_environment()
    {
        _tool.Folder.Write("venv/pyvenv.cfg", "");
        await ImportAsync("");

        await _tool.RunAsync("import", "pom.xml", "--output", "new");

        Assert.Contains(
            """Include="../**/*.py" Exclude="../new/bin/**;../new/obj/**;../target/**;../venv/**;../**/.*/**" """,
            _tool.Folder.Read("new/app.flinkproj")
        );
    }

    [Fact]
    public async Task Modes_are_kept_and_the_rest_of_a_descriptor_is_listed()
    {
        var project = await ImportAssemblyAsync(
            """
            <fileSets><fileSet><fileMode>0755</fileMode><includes><include>*.sh</include><include>absent.txt</include></includes>
              <excludes><exclude>%regex[a.*]</exclude></excludes></fileSet></fileSets>
            <files><file><source>a.conf</source><fileMode>644</fileMode><filtered>true</filtered></file></files>
            <dependencySets><dependencySet><excludes><exclude>g:a</exclude></excludes></dependencySet></dependencySets>
            """
        );

        Assert.Contains("""<Content Include="*.sh" Executable="true" />""", project);
        Assert.Contains("""<Content Include="a.conf" />""", project);
        Assert.DoesNotContain("absent.txt", project);
        Assert.All(
            [
                "absent.txt",
                "the pattern %regex[a.*]",
                "the filtering",
                "the choice of a dependency set",
            ],
            what => Assert.Contains($"Not carried over: {what}", _messages)
        );
    }

    [Theory]
    [InlineData("shade", "<minimizeJar>true</minimizeJar>", "minimizeJar")]
    [InlineData(
        "shade",
        """<transformers><t implementation="x.XmlAppendingTransformer" /></transformers>""",
        "the transformer XmlAppendingTransformer"
    )]
    [InlineData("assembly", Assembly, "the descriptor assembly.xml")]
    [InlineData("antrun", "", "the plugin maven-antrun-plugin")]
    public async Task What_has_no_equivalent_is_listed_with_its_line(
        string plugin,
        string configuration,
        string what
    )
    {
        await ImportAsync(Plugin(plugin, configuration));

        Assert.Matches(
            $@"pom.xml\(2,\d+\): warning {Problems.NotImported.Code}: Not carried over: {what}",
            _messages
        );
    }

    [Fact]
    public async Task Nothing_is_overwritten()
    {
        await ImportAsync("");
        _tool.Folder.Write("app.flinkproj", "mine");

        Assert.Contains(
            Problems.ImportWouldOverwrite.Code,
            (await _tool.RunAsync("import", "pom.xml")).Errors
        );
        Assert.Equal("mine", _tool.Folder.Read("app.flinkproj"));
    }

    private static string Plugin(string name, string configuration) =>
        $"<build><plugins><plugin><artifactId>maven-{name}-plugin</artifactId>"
        + $"<configuration>{configuration}</configuration></plugin></plugins></build>";

    private void InstallSix(string folder)
    {
        _tool.Folder.Write(folder + "six.py", "");
        _tool.Folder.Write(
            folder + "six-1.17.0.dist-info/RECORD",
            "six.py,sha256=a,0\nsix-1.17.0.dist-info/RECORD,,\n"
        );
    }

    private Task<string> ImportAssemblyAsync(string descriptor)
    {
        _tool.Folder.Write("assembly.xml", $"<assembly>{descriptor}</assembly>");
        return ImportAsync(Plugin("assembly", Assembly));
    }

    private async Task<string> ImportAsync(string body)
    {
        _tool.Folder.Write("pom.xml", Pom("g:app:2.1-SNAPSHOT", body));
        var result = await _tool.RunAsync("import", "pom.xml");
        _messages = result.Errors;
        Assert.True(result.ExitCode == 0, _messages);
        return _tool.Folder.Read("app.flinkproj");
    }
}
