namespace PyFlink.Testing;

/// <summary>
/// A user's folder, on a machine that has only <c>dotnet</c> on its PATH. Maven Central and PyPI
/// are replaced by the empty folders <see cref="Repository"/> and <see cref="Wheelhouse"/>, so no
/// test can reach them.
/// </summary>
internal sealed class Workspace : IDisposable
{
    /// <param name="folder">Where the project goes, and where commands run.</param>
    public Workspace(PackedSdk sdk, string folder = "app")
    {
        Folder = Directory.CreateDirectory(Root[folder]).FullName;
        Root.Write(
            "nuget.config",
            $"""<configuration><packageSources><clear /><add key="packed" value="{sdk.Packages}" /></packageSources></configuration>"""
        );
        var mirror =
            $"<mirror><id>local</id><mirrorOf>external:*</mirrorOf><url>{new Uri(Directory.CreateDirectory(Repository).FullName)}</url></mirror>";
        Variables = PackedSdk
            .OuterMachine()
            .Variables.Where(pair => !pair.Key.StartsWith("PIP_", StringComparison.Ordinal))
            .ToDictionary();
        Variables["PATH"] = PackedSdk.DotnetFolder;
        Variables["HOME"] = Variables["DOTNET_CLI_HOME"] = Directory
            .CreateDirectory(sdk.Folder["home"])
            .FullName;
        Variables["DOTNET_GENERATE_ASPNET_CERTIFICATE"] = Variables[
            "DOTNET_ADD_GLOBAL_TOOLS_TO_PATH"
        ] = "false";
        Variables["DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE"] = "true";
        Variables["NUGET_PACKAGES"] = sdk.Folder["nuget"];
        Variables["FlinkCachePath"] = Root["cache"];
        Variables["MavenSettingsFile"] = Root.Write(
            "settings.xml",
            $"<settings><mirrors>{mirror}</mirrors></settings>"
        );
        Variables["PIP_INDEX_URL"] = new Uri(
            Directory.CreateDirectory(Root["index"]).FullName
        ).AbsoluteUri;
        Variables["PIP_FIND_LINKS"] = new Uri(
            Directory.CreateDirectory(Wheelhouse).FullName
        ).AbsoluteUri;
        Variables.Remove("JAVA_HOME");
    }

    public TempFolder Root { get; } = new();

    public string Folder { get; }

    public string Repository => Root["repository"];

    public string Wheelhouse => Root["wheelhouse"];

    public Dictionary<string, string> Variables { get; }

    /// <summary>The full path of something in <see cref="Folder"/>.</summary>
    public string this[string relativePath] => Path.GetFullPath(relativePath, Folder);

    public string Write(string relativePath, string text) => Root.Write(this[relativePath], text);

    public string Write(string relativePath, byte[] content) =>
        Root.Write(this[relativePath], content);

    /// <summary>The properties stand on line 2 and the items start on line 4.</summary>
    public Workspace WriteProject(
        string properties = "",
        string items = "",
        string name = "app.flinkproj"
    )
    {
        Write(
            name,
            $"""
            <Project Sdk="PyFlink.Sdk/{Product.Version}">
              <PropertyGroup>{properties}</PropertyGroup>
              <ItemGroup>
            {items}
              </ItemGroup>
            </Project>
            """
        );
        return this;
    }

    public void WriteSolution(string name, params string[] projects) =>
        Write(
            name,
            $"<Solution>{string.Concat(projects.Select(path => $"""<Project Path="{path}" Type="Common C#" />"""))}</Solution>"
        );

    /// <param name="name">A folder of <see cref="Root"/>.</param>
    public Workspace AddNuGetSource(string name)
    {
        var source =
            $"""<add key="{name}" value="{Directory.CreateDirectory(Root[name]).FullName}" />""";
        Root.Write(
            "nuget.config",
            Root.Read("nuget.config").Replace("</packageSources>", source + "</packageSources>")
        );
        return this;
    }

    public Workspace CopySample(string name)
    {
        var sample = Checkout.PathOf("samples/" + name);
        foreach (
            var file in Directory
                .GetFiles(sample, "*", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(sample, file))
        )
        {
            if (!file.Split(Path.DirectorySeparatorChar).Any(part => part is "bin" or "obj"))
            {
                Write(file, File.ReadAllBytes(Path.Combine(sample, file)));
            }
        }

        return this;
    }

    /// <summary>Jobs and tests run on this engine.</summary>
    public Workspace Use(RealEngine engine)
    {
        engine.AddTo(Variables);
        return this;
    }

    /// <summary>Every Maven repository is played by the one that has the real connectors.</summary>
    public Workspace UseRealJars()
    {
        Variables["MavenSettingsFile"] = RealInputs.RealJars("settings.xml");
        return this;
    }

    /// <summary>Wheels come from the workload, which has real ones for Python 3.11.</summary>
    public Workspace UseRealWheels()
    {
        Variables["PIP_FIND_LINKS"] = new Uri(RealInputs.Workload("wheelhouse")).AbsoluteUri;
        return this;
    }

    /// <summary>Replaces some text, which must be there, in a file of the project.</summary>
    public Workspace Edit(string relativePath, string before, string after)
    {
        var text = File.ReadAllText(this[relativePath]);
        Assert.Contains(before, text);
        Write(relativePath, text.Replace(before, after));
        return this;
    }

    public ChildProcess Dotnet(params string[] arguments) =>
        new(new(Variables, Variables["HOME"]), PackedSdk.Dotnet, arguments)
        {
            WorkingFolder = Folder,
        };

    /// <summary>Runs `dotnet`, which must succeed, and returns its output.</summary>
    public Task<string> RunAsync(params string[] arguments) => Dotnet(arguments).SucceedAsync();

    /// <summary>Builds, and expects no warning.</summary>
    public async Task<string> BuildAsync(params string[] arguments)
    {
        var output = await RunAsync(["build", .. arguments]);
        Assert.True(!output.Contains(": warning ", StringComparison.Ordinal), output);
        return output;
    }

    /// <summary>
    /// Runs `dotnet`, which must fail with this problem and no stack trace, and returns its output.
    /// </summary>
    public async Task<string> FailAsync(Problem problem, params string[] arguments)
    {
        var result = await Dotnet(arguments).RunAsync(CurrentTest.Cancellation);
        var output = result.Output + result.Errors;
        Assert.True(
            result.ExitCode != 0
                && output.Contains("error " + problem.Code, StringComparison.Ordinal),
            output
        );
        Assert.DoesNotContain("MSB4018", output);
        return output;
    }

    public OrderedDictionary<string, byte[]> Zip(string path = "bin/Debug/app.zip") =>
        TestZip.Read(this[path]);

    public void Dispose() => Root.Dispose();
}
