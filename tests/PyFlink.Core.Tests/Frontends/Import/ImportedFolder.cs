using System.Text.RegularExpressions;
using System.Xml.Linq;
using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Resolution.Connectors;
using PyFlink.Core.Tests.Snapshots;
using PyFlink.Core.Tests.Tool;

namespace PyFlink.Core.Tests.Frontends.Import;

/// <summary>A folder to import, and then to build against stand-ins for what it asks for.</summary>
internal sealed class ImportedFolder : IDisposable
{
    public const string Table = """
        from pyflink.table import EnvironmentSettings, TableEnvironment
        tables = TableEnvironment.create(EnvironmentSettings.in_streaming_mode())

        """;

    public const string DataStream = """
        from pyflink.datastream import StreamExecutionEnvironment
        env = StreamExecutionEnvironment.get_execution_environment()

        """;

    public const string Central = "https://central.invalid/maven2/";

    private readonly TestTool _tool = new() { Variables = { ["FlinkOffline"] = "true" } };

    /// <summary>What the import printed about the files.</summary>
    public string Messages { get; private set; } = "";

    public List<string> Projects =>
        [
            .. FilesOf(_tool.Folder.Path)
                .Where(file => file.EndsWith(".flinkproj", StringComparison.Ordinal))
                .Order(),
        ];

    public static string Sql(string connector, string more = "") =>
        $"tables.execute_sql(\"CREATE TABLE t WITH ('connector' = '{connector}'{more})\")\n";

    public static string Url(string id, string version) =>
        $"{Central}org/apache/flink/{id}/{version}/{id}-{version}.jar";

    public static string Pom(params string[] dependencies) =>
        TestMavenRepository.Pom("example:jars:1", TestMavenRepository.Dependencies(dependencies));

    public static string RunOptions(string map, string groups = "") =>
        $$"""
            [{"PropertyGroupId":"kinesis.analytics.flink.run.options",
              "PropertyMap":{ {{map}} } }{{groups}}]
            """.ReplaceLineEndings("");

    public ImportedFolder With(string file, string text = "") =>
        With(file, System.Text.Encoding.UTF8.GetBytes(text));

    public ImportedFolder With(string file, byte[] content)
    {
        _tool.Folder.Write(file, content);
        return this;
    }

    public ImportedFolder WithJar(string file, string entry = "a.txt") =>
        With(file, TestZip.Of((entry, "")));

    public string Read(string file) => _tool.Folder.Read(file);

    public async Task<int> RunAsync(params string[] arguments)
    {
        var result = await _tool.RunAsync(["import", .. arguments]);
        Messages = result.Errors.Replace('\\', '/');
        return result.ExitCode;
    }

    /// <summary>Imports the folder, which must give these projects.</summary>
    public async Task ImportAsync(params string[] projects)
    {
        Assert.True(await RunAsync() == 0, Messages);
        Assert.Equal(projects, Projects);
    }

    /// <summary>The project's entry, version and items, one to a line, without XML.</summary>
    public void Says(string project, params string[] lines)
    {
        static string Line(XElement element) =>
            string.Join(
                    ' ',
                    [
                        element.Name.LocalName,
                        .. element
                            .Attributes()
                            .Select(each => each.Name == "Remove" ? "-" + each.Value : each.Value),
                        element.Value,
                    ]
                )
                .Trim();

        var elements = Elements(project, "PropertyGroup").Concat(Elements(project, "ItemGroup"));
        var own = elements.Where(element => !element.Value.Contains("MSBuildProjectName"));
        Assert.Equal(string.Join('\n', lines), string.Join('\n', own.Select(Line)));
    }

    public void Lists(string place, Problem problem) =>
        Assert.Matches($@"(?m)^{Regex.Escape(place)}[,)\d]*: \w+ {problem.Code}", Messages);

    /// <summary>Builds a zip with these files, and with what every build adds.</summary>
    public async Task BuildsAsync(string project, params string[] files)
    {
        using var build = await BuildAsync(project);
        Assert.Empty(
            build
                .Diagnostics.Where(each => each.Severity == Severity.Error)
                .Select(each => each.ToString())
                .ToList()
        );
        var names = TestZip.Read(build.Context().Project.TargetPath).Keys;
        bool IsShown(string name) =>
            name.StartsWith("dep/", StringComparison.Ordinal)
                ? name.EndsWith("/METADATA", StringComparison.Ordinal)
                : name != "pyflink_start.py";
        var shown = names
            .Where(IsShown)
            .Select(name =>
                name.StartsWith("dep/", StringComparison.Ordinal) ? name.Split('-')[0] : name
            );
        Assert.Equal(files.Append("lib/pyflink-dependencies.jar").Order(), shown.Order());
    }

    /// <summary>The build fails, and only at lines that the import has listed.</summary>
    public async Task StopsAsync(string project)
    {
        using var build = await BuildAsync(project);
        var errors = build.Diagnostics.FindAll(each => each.Severity == Severity.Error);
        Assert.NotEmpty(errors);
        Assert.All(errors, error =>
            Assert.Matches(
                $@"{Path.GetFileName(error.Location!.File)}\({error.Location.Line}[,)]",
                Messages
            )
        );
    }

    public void Dispose() => _tool.Dispose();

    private static List<string> FilesOf(string folder) =>
        [
            .. Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(folder, file).Replace('\\', '/')),
        ];

    private static bool Fits(string pattern, string file) =>
        Regex.IsMatch(
            file,
            "^"
                + Regex
                    .Escape(pattern)
                    .Replace(@"\*\*/", "(.+/)?")
                    .Replace(@"\*\*", ".+")
                    .Replace(@"\*", "[^/]*")
                + "$"
        );

    /// <summary>A jar for each artifact, with what the checks look for, and some wheels.</summary>
    private static void Stock(TestBuild build)
    {
        var project = build.Context().Project;
        var engine = (FlinkEngine)project.Target.Engine;
        var classes = engine
            .Rows("flink-python-classes.tsv")
            .SelectMany(row => DataTable.Words(row["java"]))
            .Distinct()
            .ToList();
        var references = project
            .Items("MavenReference")
            .Concat(ConnectorExpansion.Expand(project, new()));
        foreach (var item in references.Where(item => item.Kind == "MavenReference"))
        {
            var identifier = Regex
                .Match(item.Include, "connector-(?:aws-)?(kinesis|kafka|jdbc|.+)")
                .Groups[1]
                .Value;
            var driver = DataTable
                .Read("jdbc-drivers.tsv")
                .Find(row => row["artifact"] == item.Include);
            var names = classes
                .Where(name => identifier is not "" && name.Contains($".{identifier}."))
                .Concat(DataTable.Words(driver?["classes"] ?? "").Take(1));
            var entries = names.Select(name => new TestClass(name).Entry).ToList();
            if (identifier is not "")
            {
                var factory = $"example.{identifier.Replace('-', '_')}.Factory";
                entries.Add(TestClass.Factory(factory, identifier).Entry);
                entries.Add(TestClass.Service(TestClass.FactoryInterface, factory));
            }

            build.Maven.AddJar($"{item.Include}:{item.Text("Version")}", TestZip.OfBytes(entries));
        }

        build.Offer(new TestWheel("redis"), new TestWheel("boto3"), new TestWheel("gensim"));
    }

    private IEnumerable<XElement> Elements(string project, string group) =>
        XElement.Parse(Read(project)).Elements(group).Elements();

    /// <summary>Evaluates the project as MSBuild would, on a copy of the folder.</summary>
    private async Task<TestBuild> BuildAsync(string project)
    {
        var build = new TestBuild();
        var items = build.Project.Items;
        items.RemoveAll(item => item.Kind == "PythonFile");
        File.Delete(build.Project.Root["app/main.py"]);
        var home = Path.GetDirectoryName(_tool.Folder[project])!;
        var files = FilesOf(home);
        files.ForEach(file =>
            build.Project.Write(file, File.ReadAllBytes(Path.Combine(home, file)))
        );
        foreach (
            var property in Elements(project, "PropertyGroup")
                .Where(each => !each.Value.Contains('$'))
        )
        {
            build.Set(property.Name.LocalName, property.Value);
        }

        var takesPython = !build.Project.Properties.ContainsKey("EnableDefaultPythonItems");
        foreach (
            var file in files.Where(file =>
                takesPython && Fits("**/*.py", file) && !Fits("**/tests/**", file)
            )
        )
        {
            build.Project.Add("PythonFile", file, ("IsDefault", "true"));
        }

        if (files.Contains("requirements.txt"))
        {
            build.Project.Add("PythonRequirements", "requirements.txt");
        }

        foreach (var element in Elements(project, "ItemGroup"))
        {
            if (element.Attribute("Remove")?.Value is { } removed)
            {
                items.RemoveAll(item => item.Kind == element.Name && Fits(removed, item.Include));
                continue;
            }

            var include = element.Attribute("Include")!.Value;
            foreach (
                var each in include.Contains('*')
                    ? files.FindAll(file => Fits(include, file))
                    : [include]
            )
            {
                element.SetAttributeValue(
                    "Include",
                    each.StartsWith("../", StringComparison.Ordinal)
                        ? Path.GetFullPath(each, home)
                        : each
                );
                build.With(element.ToString());
            }
        }

        Stock(build);
        await build.RunAsync();
        return build;
    }
}
