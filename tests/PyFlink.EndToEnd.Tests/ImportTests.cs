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
}
