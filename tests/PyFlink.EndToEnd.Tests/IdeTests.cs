namespace PyFlink.EndToEnd.Tests;

public sealed class IdeTests(PackedSdk sdk)
{
    private const string OutOfProcess = "-p:FlinkBuildOutOfProcess=true";

    [Theory]
    [InlineData("all.slnx", "<Solution />", "job/app.flinkproj")]
    [InlineData(
        "all.sln",
        "\nMicrosoft Visual Studio Solution File, Format Version 12.00\nGlobal\nEndGlobal\n",
        "job/app.csproj"
    )]
    public async Task A_solution_builds_it_beside_CSharp_and_warns_once(
        string solution,
        string empty,
        string project
    )
    {
        using var workspace = new Workspace(sdk).WriteProject(
            items: """<PythonPackage Include="numpy" Version="1.0" />""",
            name: project
        );
        workspace.Write("job/main.py", "x = 1\n");
        workspace.Write(solution, empty);
        workspace.Write(
            "Directory.Build.props",
            """
            <Project>
              <PropertyGroup>
                <TargetFramework>net10.0</TargetFramework>
                <OutputType>Exe</OutputType>
                <UseAppHost>false</UseAppHost>
                <Nullable>enable</Nullable>
                <GenerateDocumentationFile>true</GenerateDocumentationFile>
                <IncludeSymbols>true</IncludeSymbols>
                <SymbolPackageFormat>snupkg</SymbolPackageFormat>
                <GeneratePackageOnBuild>true</GeneratePackageOnBuild>
              </PropertyGroup>
            </Project>
            """
        );
        workspace.Write("stack/Program.cs", "System.Console.WriteLine();");
        workspace.Write(
            "stack/stack.csproj",
            $"""
            <Project Sdk="Microsoft.NET.Sdk"><ItemGroup><ProjectReference Include="../{project}" /></ItemGroup></Project>
            """
        );

        await workspace.RunAsync("sln", "add", "stack/stack.csproj", project);
        var output = await workspace.RunAsync(
            "build",
            "-clp:NoSummary",
            "-m:2",
            "-p:UseSharedCompilation=false",
            "-fl",
            "-flp:WarningsOnly"
        );

        Assert.Contains(Path.GetFileName(project), File.ReadAllText(workspace[solution]));
        Assert.Contains("main.py", workspace.Zip("job/bin/Debug/app.zip").Keys);
        Assert.True(File.Exists(workspace["stack/bin/Debug/net10.0/stack.dll"]), output);
        Assert.Contains(
            Problems.RuntimeVersionDiffers.Code,
            Assert.Single(File.ReadAllLines(workspace["msbuild.log"]))
        );
    }

    [Fact]
    public async Task A_design_time_build_does_no_work_and_lists_the_Python_files()
    {
        using var workspace = new Workspace(sdk).WriteProject(
            items: """<MavenReference Include="not:there:1" /><PythonPackage Include="absent" />"""
        );
        Array.ForEach(
            ["main.py", "tests/test_main.py", "__pycache__/main.pyc", ".venv/x.py"],
            file => workspace.Write(file, "")
        );

        var output = await workspace.RunAsync(
            "msbuild",
            "-p:DesignTimeBuild=true",
            "-p:BuildingProject=false",
            "-p:BuildingInsideVisualStudio=true",
            "-t:ResolveReferences;CompileDesignTime;Compile;CollectPackageReferences;Build",
            "-getItem:None"
        );

        Assert.Equal(
            ["main.py", "tests/test_main.py"],
            JsonFile
                .Parse(output, "output")
                .Member("Items")
                .Member("None")
                .Elements()
                .Select(item => item.Text("Identity")?.Replace('\\', '/'))
        );
        Assert.Empty(
            Directory.GetFiles(workspace.Root.Path, "*.stamp", SearchOption.AllDirectories)
        );
        Assert.False(
            Directory.Exists(workspace.Root["cache"]) || File.Exists(workspace["flink.lock.json"])
        );
    }

    [Fact]
    public async Task Visual_Studios_route_carries_properties_there_and_errors_back()
    {
        const string Odd = """ "é" \ 100% %HOME% $(No) a,b;c=d & -p:X=1 \""";
        using var workspace = new Workspace(sdk, "İş 100% #1").WriteProject(
            items: """<RuntimeProperty Include="odd" Group="G" Value="[$(Odd)]" />"""
        );
        workspace.Write("main.py", "x = 1\n");
        var escaped = string.Concat(
            Odd.Select(character =>
                char.IsLetterOrDigit(character) ? $"{character}" : $"%{(int)character:X2}"
            )
        );

        await workspace.RunAsync(
            "pack",
            OutOfProcess,
            "-p:Odd=" + escaped,
            "-fl",
            "-flp:Verbosity=detailed"
        );

        var groups = JsonFile.Read(workspace["bin/Release/application_properties.json"]).Elements();
        Assert.Equal(
            $"[{Odd}]",
            groups
                .Single(group => group.Text("PropertyGroupId") == "G")
                .Member("PropertyMap")
                .Text("odd")
        );
        Assert.True(File.Exists(workspace["bin/Release/app.1.0.0.nupkg"]));
        Assert.Contains("RunInDotnet", File.ReadAllText(workspace["msbuild.log"]));
        Assert.DoesNotContain("PyFlink.Sdk.dll", File.ReadAllText(workspace["msbuild.log"]));

        await workspace.FailAsync(
            Problems.MissingEntryScript,
            "msbuild",
            OutOfProcess,
            "-p:Odd=1",
            "-p:PythonEntry=mian.py",
            "-fl",
            "-flp:ErrorsOnly"
        );
        Assert.Contains("'mian.py'", Assert.Single(File.ReadAllLines(workspace["msbuild.log"])));

        await workspace.RunAsync("clean", "-c", "Release", OutOfProcess);
        Assert.False(File.Exists(workspace["bin/Release/app.zip"]));
    }
}
