using System.Text.RegularExpressions;
using System.Xml.Linq;
using PyFlink.Core.Resolution.Connectors;
using PyFlink.Core.Resolution.Maven;

namespace PyFlink.EndToEnd.Tests;

public sealed class ManualTests(PackedSdk sdk)
{
    /// <summary>
    /// Each snippet becomes a project. What it names is made up, and every repository is mirrored
    /// by one folder.
    /// </summary>
    [Fact]
    public async Task Every_project_snippet_builds()
    {
        using var workspace = new Workspace(sdk);
        var repository = new TestMavenRepository(workspace.Repository);
        var projects = new XElement("Solution");
        foreach (var (index, (page, project)) in Snippets().Index())
        {
            var name = $"{page}{index}";
            projects.Add(
                new XElement(
                    "Project",
                    new XAttribute("Path", $"{name}/{name}.flinkproj"),
                    new XAttribute("Type", "Common C#")
                )
            );
            workspace.Write($"{name}/{name}.flinkproj", project.ToString());
            var entry = project.Descendants("PythonEntry").FirstOrDefault()?.Value ?? "main.py";
            workspace.Write(
                project.Descendants("StudioNote").Any() ? "unused" : $"{name}/{entry}",
                ""
            );
            project
                .Elements("ItemGroup")
                .Elements()
                .ToList()
                .ForEach(item => Provide(item, workspace, repository, name));
        }

        workspace.Write("manual.slnx", projects.ToString());
        var output = await workspace.RunAsync("build", "-m:1");

        Assert.Equal(
            projects.Elements().Count(),
            Regex.Matches(output, @"(\w+) -> ").DistinctBy(match => match.Value).Count()
        );
        Assert.True(projects.Elements().Count() >= 10);
        Assert.DoesNotContain("PYFL1108", output);
    }

    private static IEnumerable<(string Page, XElement Project)> Snippets() =>
        from file in Directory
            .GetFiles(Checkout.PathOf("docs"), "*.md")
            .Append(Checkout.PathOf("README.md"))
            .Order(StringComparer.Ordinal)
        from Match block in Regex.Matches(
            File.ReadAllText(file),
            "```xml\n(.*?)```",
            RegexOptions.Singleline
        )
        let parts = XElement.Parse(
            $"<Project Sdk=\"PyFlink.Sdk/{Product.Version}\">{block.Groups[1]}</Project>"
        )
        let first = parts.Elements().First().Name.LocalName
        where first is not ("settings" or "configuration")
        select (
            Path.GetFileNameWithoutExtension(file).Replace("-", ""),
            first switch
            {
                "Project" => parts.Element("Project")!,
                "PropertyGroup" or "ItemGroup" => parts,
                _ => new XElement(
                    "Project",
                    parts.Attributes(),
                    new XElement("ItemGroup", parts.Elements())
                ),
            }
        );

    private static void Provide(
        XElement item,
        Workspace workspace,
        TestMavenRepository repository,
        string folder
    )
    {
        var include = item.Attribute("Include")?.Value ?? "";
        var version = item.Attribute("Version")?.Value.TrimStart('>', '=');
        var coordinates = version is null ? include : $"{include}:{version}";
        switch (item.Name.LocalName)
        {
            case "FlinkConnector":
                ConnectorArtifacts(include, version).ForEach(artifact => repository.Add(artifact));
                break;
            case "MavenBom":
                var managed = item.Parent!.Elements("MavenReference")
                    .Select(each => each.Attribute("Include")!.Value)
                    .Where(name => name.Count(':') == 1);
                var entries = managed.Select(name => $"{name}:{version}").ToList();
                entries.ForEach(entry => repository.Add(entry));
                repository.AddPom(
                    $"{include}:pom:{version}",
                    TestMavenRepository.Management(entries)
                );
                break;
            case "MavenReference" when Artifact.Parse(coordinates).Version.Length > 0:
                repository.AddJar(
                    coordinates,
                    TestZip.OfBytes(
                        new TestClass("example.Driver").Entry,
                        TestClass.Service("java.sql.Driver", "example.Driver")
                    )
                );
                break;
            case "PythonPackage"
                when Path.GetFileName(include).Split('-') is [var package, var number, ..]:
                new TestWheel(package, number).WriteTo(
                    workspace[$"{folder}/{Path.GetDirectoryName(include)}"]
                );
                break;
            case "PythonPackage":
                new TestWheel(include, version ?? "1.0").WriteTo(workspace.Wheelhouse);
                break;
            case "Content" when include.Length > 0:
                workspace.Write($"{folder}/{include.Replace("*", "a")}", "");
                break;
            case "PythonRoot":
                include
                    .Split(';')
                    .ToList()
                    .ForEach(root => workspace.Write($"{folder}/{root}/module.py", ""));
                break;
            case "PythonRequirements" when include == "pyproject.toml":
                workspace.Write(
                    $"{folder}/{include}",
                    "[project]\nname = 'job'\ndependencies = []"
                );
                break;
            case "StudioNote":
                workspace.Write(
                    $"{folder}/{include}",
                    File.ReadAllBytes(
                        Directory.GetFiles(Checkout.PathOf("samples/StudioNote"), "*.zpln")[0]
                    )
                );
                break;
        }
    }

    private static List<string> ConnectorArtifacts(string names, string? version)
    {
        using var project = new TestProject();
        names
            .Split(';')
            .ToList()
            .ForEach(name => project.Add("FlinkConnector", name, ("Version", version ?? "")));
        return
        [
            .. ConnectorExpansion
                .Expand(project.Context().Project, project.Log)
                .Where(item => item.Kind == "MavenReference")
                .Select(item => $"{item.Include}:{item["Version"].Text}".TrimEnd(':')),
        ];
    }
}
