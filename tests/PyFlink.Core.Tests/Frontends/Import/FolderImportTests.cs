using System.Text;
using static PyFlink.Core.Tests.Frontends.Import.ImportedFolder;

namespace PyFlink.Core.Tests.Frontends.Import;

public sealed class FolderImportTests : IDisposable
{
    private const string Project = "orders.flinkproj";
    private const string Entry = "PythonEntry orders.py";

    private readonly ImportedFolder _folder = new ImportedFolder().With("orders.py", Table);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(".")]
    [InlineData("orders.py")]
    [InlineData("pyproject.toml")]
    [InlineData("build.gradle")]
    public async Task A_script_or_a_build_file_stands_for_its_folder(string path)
    {
        _folder
            .With("pyproject.toml", "[tool.poetry.dependencies]\napache-flink = \"^1.19.1\"\n")
            .With(
                "build.gradle",
                "dependencies {\n"
                    + " implementation 'org.apache.flink:flink-connector-kafka:3.2.0-1.19' }"
            );

        Assert.Equal(0, await _folder.RunAsync(path));

        _folder.Says(
            Project,
            "FlinkVersion 1.19",
            Entry,
            "PythonRequirements pyproject.toml",
            "FlinkConnector kafka 3.2.0-1.19"
        );
    }

    [Theory]
    [InlineData("settings.toml")]
    [InlineData("settings.json")]
    [InlineData("note.zpln")]
    public async Task Another_file_gets_one_line_and_is_not_echoed(string file)
    {
        _folder.With(file, "token = hunter2\nmore = 1\n");

        Assert.Equal(1, await _folder.RunAsync(file));

        Assert.Contains(
            Problems.NothingToImport.Code,
            Assert.Single(_folder.Messages.Trim().Split('\n'))
        );
        Assert.DoesNotContain("hunter2", _folder.Messages);
    }

    [Theory]
    [InlineData("Dockerfile")]
    [InlineData("build.gradle")]
    [InlineData("pom.xml")]
    [InlineData("application_properties.json")]
    [InlineData("requirements.txt")]
    [InlineData("lib/own.jar")]
    [InlineData("other.py")]
    public async Task A_damaged_file_is_listed_and_stops_nothing(string file)
    {
        _folder.With(file, "token = hunter2\0");

        await _folder.ImportAsync(Project);

        _folder.Lists(file, Problems.NotImported);
        Assert.DoesNotContain("hunter2", _folder.Messages);
    }

    [Theory]
    [InlineData("requirements.txt", "# apache-flink==1.15.0\nApache_Flink == 1.18.1")]
    [InlineData("pyproject.toml", "[project]\ndependencies = [\"apache-flink (>=1.18.0,<1.19)\"]")]
    [InlineData("Pipfile", "[packages]\napache-flink = {version = \"==1.18.1\"}")]
    [InlineData("poetry.lock", "[[package]]\nname = \"apache-flink\"\nversion = \"1.18.1\"")]
    [InlineData("Dockerfile", "# FROM flink:1.15\nARG TAG=1.18-java11\nFROM flink:${TAG}")]
    [InlineData("compose.yml", "image: \"flink:${TAG:-1.18.1}\"")]
    public async Task The_runtime_is_read_from_a_file_as_Windows_saves_it(string file, string text)
    {
        _folder.With(file, Encoding.Unicode.GetBytes("\uFEFF" + text.ReplaceLineEndings("\r\n")));

        await _folder.ImportAsync(Project);

        Assert.Contains("<FlinkVersion>1.18<", _folder.Read(Project));
    }

    [Fact]
    public async Task Plain_Gradle_lines_are_taken_and_the_others_listed()
    {
        _folder
            .With("gradle.properties", "flinkVersion=1.19.1")
            .With(
                "jars/build.gradle.kts",
                """
                val mine = "2.0"
                dependencies {
                    implementation("g:a:$mine")
                    runtimeOnly(group = "g", name = "b", version = "3")
                    implementation("org.apache.flink:flink-json:${flinkVersion}")
                    implementation(libs.other)
                    compileOnly("g:provided:1")
                    /* implementation("g:old:1") */
                }
                """
            );

        await _folder.ImportAsync(Project);

        _folder.Says(
            Project,
            "FlinkVersion 1.19",
            Entry,
            "MavenReference g:a 2.0",
            "MavenReference g:b 3"
        );
        _folder.Lists("jars/build.gradle.kts(6", Problems.NotImported);
    }

    [Fact]
    public async Task A_download_brings_its_repository_but_not_its_password()
    {
        _folder.With(
            "get.sh",
            "wget https://me:hunter2@repo.invalid/maven/g/h/a/1/a-1-all.jar\n"
                + "wget https://repo.invalid/$UNKNOWN.jar"
        );

        await _folder.ImportAsync(Project);

        _folder.Says(
            Project,
            "FlinkVersion 1.20",
            Entry,
            "MavenRepository repo.invalid https://repo.invalid/maven",
            "MavenReference g.h:a 1 all"
        );
        _folder.Lists("get.sh(2", Problems.NotImported);
    }

    [Fact]
    public async Task A_jar_that_no_repository_has_stays_a_file()
    {
        _folder.WithJar("lib/udfs-1.0.0.jar", "META-INF/maven/com.example/udfs/pom.properties");

        await _folder.ImportAsync(Project);

        _folder.Says(Project, "FlinkVersion 1.20", Entry, "JarReference lib/udfs-1.0.0.jar");
    }

    [Fact]
    public async Task Queries_that_the_code_names_bring_their_connectors()
    {
        _folder
            .With("orders.py", Table + "tables.execute_sql(open(f'sql/{name}.sql').read())")
            .With("sql/in.sql", "CREATE TABLE t (a INT) WITH ('connector' = 'kafka')");

        await _folder.ImportAsync(Project);

        _folder.Says(
            Project,
            "FlinkVersion 1.20",
            Entry,
            "Content sql/in.sql",
            "FlinkConnector kafka"
        );
    }

    [Fact]
    public async Task Installed_packages_become_items()
    {
        _folder
            .With("orders.py", "import redis\n" + Table)
            .With("deps/redis/__init__.py")
            .With("deps/redis-5.0.dist-info/RECORD");

        await _folder.ImportAsync(Project);

        _folder.Says(
            Project,
            "FlinkVersion 1.20",
            Entry,
            "PythonFile -deps/**",
            "PythonPackage redis 5.0"
        );
    }

    [Fact]
    public async Task A_pom_in_a_subfolder_serves_the_job_in_the_output_folder()
    {
        _folder.With("jars/pom.xml", Pom("org.apache.flink:flink-connector-kafka:3.3.0-1.20"));

        Assert.Equal(0, await _folder.RunAsync("jars/pom.xml", "-o", "."));

        await _folder.BuildsAsync(Project, "orders.py");
    }

    [Fact]
    public async Task An_entry_that_does_not_exist_is_never_written()
    {
        _folder
            .With("jars/pom.xml", Pom())
            .With("jars/application_properties.json", RunOptions(""" "python":"gone.py" """));

        await _folder.RunAsync("jars/pom.xml");

        Assert.DoesNotContain("PythonEntry", _folder.Read("jars/jars.flinkproj"));
        _folder.Lists("jars/pom.xml(1", Problems.LeftToDo);
    }

    [Fact]
    public async Task One_project_in_the_way_stops_them_all()
    {
        _folder.With("alerts.py", Table).With(Project, "mine");

        Assert.Equal(1, await _folder.RunAsync());

        Assert.Equal([Project], _folder.Projects);
        Assert.Equal("mine", _folder.Read(Project));
    }
}
