using System.Xml.Linq;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Platforms;

namespace PyFlink.Testing;

/// <summary>
/// A project for Core's tests, with a home, cache and environment of its own, and no MSBuild.
/// </summary>
internal sealed class TestProject : IDisposable
{
    public TestProject()
    {
        Directory.CreateDirectory(Root["home"]);
        Write("app.flinkproj", "<Project />");
        Set("FlinkCachePath", Root["cache"]);
    }

    /// <summary>Holds <c>app/</c> (the project's folder), <c>home/</c> and <c>cache/</c>.</summary>
    public TempFolder Root { get; } = new();

    public string File => Root["app/app.flinkproj"];

    public Dictionary<string, string> Properties { get; } = new(StringComparer.OrdinalIgnoreCase);

    public List<ProjectItem> Items { get; } = [];

    public Dictionary<string, string> Variables { get; } = [];

    /// <summary>The log of the latest <see cref="Context"/>.</summary>
    public DiagnosticLog Log { get; private set; } = new();

    public TestProject Set(string property, string value)
    {
        Properties[property] = value;
        return this;
    }

    /// <summary>Adds an item. The nth item stands on line n.</summary>
    public TestProject Add(
        string kind,
        string include,
        params (string Name, string Value)[] metadata
    )
    {
        Items.Add(
            metadata.Aggregate(
                ProjectItem.Create(kind, include, new(File, Items.Count + 1)),
                (item, pair) => item.With(pair.Name, pair.Value)
            )
        );
        return this;
    }

    /// <summary>Adds items written as in a project file.</summary>
    public TestProject AddXml(string items)
    {
        foreach (var element in XElement.Parse($"<ItemGroup>{items}</ItemGroup>").Elements())
        {
            (string, string)[] metadata =
            [
                .. element
                    .Attributes()
                    .Where(each => each.Name != "Include")
                    .Select(each => (each.Name.LocalName, each.Value)),
            ];
            foreach (var include in element.Attribute("Include")!.Value.Split(';'))
            {
                Add(element.Name.LocalName, include, metadata);
            }
        }

        return this;
    }

    /// <summary>Writes a file in the project's folder and returns its full path.</summary>
    public string Write(string relativePath, string text) =>
        Root.Write("app/" + relativePath, text);

    public string Write(string relativePath, byte[] content) =>
        Root.Write("app/" + relativePath, content);

    /// <summary>The project as it stands, with a fresh log.</summary>
    public BuildContext Context()
    {
        var project = new Project(
            new(File),
            new Dictionary<string, string>(Properties, StringComparer.OrdinalIgnoreCase),
            [.. Items],
            KnownPlatforms.ReadTarget
        );
        Log = new(project.ReadDiagnosticPolicy());
        return new(
            project,
            new Machine(new Dictionary<string, string>(Variables), Root["home"]),
            Log
        );
    }

    public void Dispose() => Root.Dispose();
}
