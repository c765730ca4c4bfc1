using System.Text.RegularExpressions;

namespace PyFlink.EndToEnd.Tests;

public sealed class ImportTests(PackedSdk sdk)
{
    [Fact]
    public async Task An_imported_pom_builds_through_the_installed_tool()
    {
        using var workspace = new Workspace(sdk);
        new TestMavenRepository(workspace["deps"])
            .AddJar("g:a:1", TestZip.Of(("org/a/a.txt", ""), ("junk.html", "")), "g:b:1")
            .Add("g:b:1");
        new TestWheel("six").WriteTo(workspace.Wheelhouse);
        workspace.Write("src/main.py", "import six, udfs\n");
        workspace.Write("src/udfs.py", "");
        workspace.Write("src/sql/orders.sql", "");
        workspace.Write("src/my_deps/six.py", "installed for this machine");
        workspace.Write("src/my_deps/six-1.0.dist-info/RECORD", "six.py,,\n");
        workspace.Write("src/my_deps/mine.py", "");
        workspace.Write("tools/generate.py", "");
        workspace.Write("requirements.txt", "six\n");
        workspace.Write(
            "assembly.xml",
            "<assembly><fileSets><fileSet><directory>src</directory><outputDirectory "
                + "/></fileSet></fileSets></assembly>"
        );
        workspace.Write(
            "pom.xml",
            TestMavenRepository.Pom(
                "g:app:1",
                TestMavenRepository.Dependencies("g:a:1")
                    + """
                    <properties><flink.version>1.20.0</flink.version></properties>
                    <repositories><repository><id>local</id><url>file://${project.basedir}/deps</url></repository></repositories>
                    <build><plugins>
                      <plugin><artifactId>maven-shade-plugin</artifactId><configuration>
                        <filters><filter><artifact>*:*</artifact><excludes><exclude>*.html</exclude></excludes></filter></filters>
                        <relocations><relocation><pattern>org.a</pattern><shadedPattern>my.a</shadedPattern></relocation></relocations>
                      </configuration></plugin>
                      <plugin><artifactId>maven-assembly-plugin</artifactId><configuration><descriptor>assembly.xml</descriptor></configuration></plugin>
                    </plugins></build>
                    """
            )
        );

        await workspace.RunAsync("tool", "install", "PyFlink.Tool", "--create-manifest-if-needed");
        await workspace.RunAsync("flink", "import", "pom.xml");
        await workspace.BuildAsync();

        Assert.Equal(
            [
                "main.py",
                "my_deps/mine.py",
                "sql/orders.sql",
                "udfs.py",
                "lib/pyflink-dependencies.jar",
                "dep/my_deps/mine.py",
                "dep/sql/orders.sql",
                "dep/udfs.py",
                "dep/six/__init__.py",
            ],
            workspace.Zip().Keys.Where(name => !name.Contains(".dist-info/"))
        );
        Assert.Equal(
            ["META-INF/MANIFEST.MF", "my/a/a.txt", "b.txt"],
            TestZip.Read(workspace["bin/Debug/pyflink-dependencies.jar"]).Keys
        );
    }

    [Fact]
    public async Task The_jobs_of_a_folder_share_sources_and_resources_but_no_outputs()
    {
        const string Job =
            "from pyflink.table import TableEnvironment\nimport shared\n"
            + "TableEnvironment.create(None)\n";
        using var workspace = new Workspace(sdk);
        new TestWheel("six").WriteTo(workspace.Wheelhouse);
        workspace.Write("orders.py", Job);
        workspace.Write("alerts.py", Job);
        workspace.Write("shared.py", "import six\n");
        workspace.Write("requirements.txt", "six\n");
        workspace.Write("jars/pom.xml", TestMavenRepository.Pom("g:jars:1"));
        workspace.Write("jars/src/main/resources/conf/app.conf", "a");

        await workspace.RunAsync("tool", "install", "PyFlink.Tool", "--create-manifest-if-needed");
        await workspace.RunAsync("flink", "import");

        foreach (var job in (string[])["orders", "alerts"])
        {
            var output = await workspace.BuildAsync($"{job}.flinkproj");
            var zip = workspace.Zip($"bin/{job}/Debug/{job}.zip");
            Assert.DoesNotContain(Problems.SharedOutputs.Code, output);
            Assert.Contains("dep/shared.py", zip.Keys);
            Assert.Contains(
                "conf/app.conf",
                TestZip.Read(zip["lib/pyflink-dependencies.jar"]).Keys
            );
            Assert.True(File.Exists(workspace[$"{job}.lock.json"]));
            Assert.True(File.Exists(workspace[$"obj/{job}/project.assets.json"]));
        }
    }

    [Fact]
    public async Task Two_projects_written_by_hand_are_told_how_to_stop_sharing_outputs()
    {
        using var workspace = new Workspace(sdk).WriteProject();
        workspace.Write("main.py", "");
        File.Copy(workspace["app.flinkproj"], workspace["other.flinkproj"]);

        var warned = await workspace.RunAsync("build", "app.flinkproj");
        var advice = warned.Split('\n').First(line => line.Contains(Problems.SharedOutputs.Code));
        var settings = Regex.Matches(advice, @"<(\w+)>[^<]+</\1>").Select(match => match.Value);
        workspace.Write(
            "Directory.Build.props",
            $"<Project><PropertyGroup>{string.Concat(settings)}</PropertyGroup></Project>"
        );
        var mended = await workspace.BuildAsync("app.flinkproj");

        Assert.Contains("shares bin, obj and flink.lock.json with other.flinkproj", advice);
        Assert.DoesNotContain(Problems.SharedOutputs.Code, mended);
        Assert.Contains("main.py", workspace.Zip("bin/app/Debug/app.zip").Keys);
    }
}
