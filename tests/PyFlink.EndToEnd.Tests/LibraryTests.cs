using System.IO.Compression;

namespace PyFlink.EndToEnd.Tests;

public sealed class LibraryTests(PackedSdk sdk)
{
    private const string Library = "<OutputType>Library</OutputType>";

    [Fact]
    public async Task Libraries_reach_an_application_through_packages_and_projects_alike()
    {
        using var workspace = new Workspace(sdk, "İş 100% #1").AddNuGetSource("feed");
        new TestWheel("six").WriteTo(workspace.Wheelhouse);
        new TestMavenRepository(workspace.Repository)
            .AddJar("com.example:udf:1", TestZip.Of(("one.txt", "")))
            .AddJar("com.example:udf:2", TestZip.Of(("two.txt", "")));
        workspace.WriteProject(
            Library + "<FlinkVersions>1.18; 2.2</FlinkVersions><Version>1.2.3</Version>",
            """
            <MavenReference Include="com.example:udf" Version="1" Condition="'$(FlinkVersion)' == '1.18'" />
            <MavenReference Include="com.example:udf" Version="2" Condition="'$(FlinkVersion)' == '2.2'" />
            <PythonPackage Include="six" />
            <Content Include="base/.hidden;base/setup.ps1" />
            """,
            "base/Base.flinkproj"
        );
        workspace.WriteProject(
            Library + "<FlinkVersions>1.19;2.3</FlinkVersions>",
            """<ProjectReference Include="../base/Base.flinkproj" />""",
            "middle/Middle.flinkproj"
        );
        workspace.WriteProject(
            items: """<PackageReference Include="Middle" Version="1.0.0" />""",
            name: "packaged/app.flinkproj"
        );
        workspace.WriteProject(
            items: """<ProjectReference Include="../middle/Middle.flinkproj" />""",
            name: "local/app.flinkproj"
        );
        string[] files =
        [
            "base/base/__init__.py",
            "base/base/.hidden",
            "base/base/setup.ps1",
            "middle/middle.py",
            "packaged/main.py",
            "local/main.py",
        ];
        Array.ForEach(files, file => workspace.Write(file, "x = 1\n"));
        workspace.WriteSolution("libraries.slnx", "base/Base.flinkproj", "middle/Middle.flinkproj");
        workspace.WriteSolution("applications.slnx", "packaged/app.flinkproj");

        Assert.DoesNotContain(
            "warning",
            await workspace.RunAsync("pack", "libraries.slnx", "-o", workspace.Root["feed"])
        );
        Assert.Equal(
            ["flink/flink1.18/library.zip", "flink/flink2.2/library.zip", "lib/netstandard2.0/_._"],
            Payload(workspace.Root["feed/Base.1.2.3.nupkg"])
        );

        // What a restore has fetched is all that the build needs.
        await workspace.RunAsync("restore", "applications.slnx");
        await workspace.RunAsync("restore", "local");
        await workspace.BuildAsync("packaged", "-p:FlinkOffline=true", "-p:RestoreLockedMode=true");
        await workspace.BuildAsync("local", "-p:FlinkOffline=true", "-p:RestoreLockedMode=true");

        var zip = workspace.Zip("packaged/bin/Debug/app.zip");
        Assert.Equal(
            [
                "dep/base/.hidden",
                "dep/base/__init__.py",
                "dep/base/setup.ps1",
                "dep/middle.py",
                "dep/six/__init__.py",
            ],
            zip.Keys.Where(name =>
                name.StartsWith("dep/", StringComparison.Ordinal) && !name.Contains(".dist-info/")
            )
        );
        Assert.Equal(
            ["META-INF/MANIFEST.MF", "one.txt"],
            TestZip.Read(zip["lib/pyflink-dependencies.jar"]).Keys
        );
        Assert.Equal(
            File.ReadAllBytes(workspace["packaged/bin/Debug/app.zip"]),
            File.ReadAllBytes(workspace["local/bin/Debug/app.zip"])
        );
        Assert.Equal(
            File.ReadAllText(workspace["packaged/flink.lock.json"]),
            File.ReadAllText(workspace["local/flink.lock.json"])
        );

        await workspace.BuildAsync("packaged", "-p:FlinkVersion=2.3");
        Assert.Contains(
            "two.txt",
            TestZip
                .Read(workspace.Zip("packaged/bin/Debug/app.zip")["lib/pyflink-dependencies.jar"])
                .Keys
        );

        Assert.Contains(
            "app.flinkproj(4,",
            await workspace.FailAsync(
                Problems.LibraryNotForRuntime,
                "build",
                "packaged",
                "-p:FlinkVersion=1.18"
            )
        );
        Assert.False(File.Exists(workspace["packaged/bin/Debug/app.zip"]));
    }

    [Fact]
    public async Task The_sample_builds_and_its_application_packs_its_zip_and_properties()
    {
        using var workspace = new Workspace(sdk).CopySample("Library");

        Assert.DoesNotContain(
            "warning",
            await workspace.RunAsync("pack", "-p:Version=2.5.0", "-o", "out")
        );

        Assert.Equal(
            ["application/Job.zip", "application/application_properties.json"],
            Payload(workspace["out/Job.2.5.0.nupkg"])
        );
        Assert.Contains(
            "dep/acme_masking/public_domains.txt",
            workspace.Zip("Job/bin/Release/Job.zip").Keys
        );
        Assert.Contains(
            "flink/flink2.2/library.zip",
            Payload(workspace["out/Acme.Masking.2.5.0.nupkg"])
        );
    }

    /// <summary>A package's files, less NuGet's own.</summary>
    private static List<string> Payload(string package)
    {
        using var zip = ZipFile.OpenRead(package);
        return
        [
            .. zip
                .Entries.Select(entry => entry.FullName)
                .Where(name => name.Split('/') is [not ("_rels" or "package"), _, ..])
                .Order(StringComparer.Ordinal),
        ];
    }
}
