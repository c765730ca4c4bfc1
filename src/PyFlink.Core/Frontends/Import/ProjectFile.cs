using System.Xml.Linq;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Frontends.Import;

/// <summary>A new <c>.flinkproj</c>. Values are escaped, so MSBuild reads them as text.</summary>
internal sealed class ProjectFile
{
    private readonly XElement _properties = new("PropertyGroup");
    private readonly XElement _items = new("ItemGroup");
    private readonly List<XElement> _targets = [];

    /// <summary>Whether it needs outputs and a lock file that no other project uses.</summary>
    public bool SharesFolder { get; set; }

    public IEnumerable<string> Includes(ItemKind kind) =>
        Items(new(""), kind).Select(item => item.Include);

    /// <summary>The items that have been added. Wildcards are not expanded.</summary>
    public IEnumerable<ProjectItem> Items(Location location, params ItemKind[] kinds)
    {
        foreach (var element in kinds.SelectMany(kind => _items.Elements(kind.Name)))
        {
            if (element.Attribute("Include") is { } include)
            {
                var item = ProjectItem.Create(
                    element.Name.LocalName,
                    Uri.UnescapeDataString(include.Value),
                    location
                );
                yield return element
                    .Attributes()
                    .Aggregate(item, (sum, each) =>
                        sum.With(each.Name.LocalName, Uri.UnescapeDataString(each.Value))
                    );
            }
        }
    }

    public void Set(Property property, string value) =>
        _properties.Add(new XElement(property.Name, Escape(value)));

    /// <summary>Adds to a list, after the SDK's default.</summary>
    public void Extend(Property property, IEnumerable<string> values)
    {
        var added = Escape(string.Join(';', values));
        _properties.Add(new XElement(property.Name, $"$({property});{added}"));
    }

    /// <summary>Where two files name the same package or artifact, the first decides.</summary>
    /// <param name="metadata">Those without a value are left out.</param>
    public void Add(ItemKind kind, string include, params (string Name, string? Value)[] metadata)
    {
        var item = new XElement(kind.Name, new XAttribute("Include", Escape(include, ";*?")));
        foreach (var (name, value) in metadata)
        {
            item.SetAttributeValue(name, value is null or "" ? null : Escape(value));
        }

        if (!_items.Elements(kind.Name).Any(other => Identity(other) == Identity(item)))
        {
            _items.Add(item);
        }
    }

    /// <summary>No item puts loose files into the fat jar, so a target zips them.</summary>
    public void AddJarResources(string folder)
    {
        var name = _targets.Count == 0 ? "Resources" : $"Resources{_targets.Count + 1}";
        var jar = $"$(IntermediateOutputPath){name.ToLowerInvariant()}.jar";
        _targets.Add(
            new(
                "Target",
                new XAttribute("Name", "ZipJar" + name),
                new XAttribute("BeforeTargets", "PrepareFlinkBuild"),
                new XElement("MakeDir", new XAttribute("Directories", "$(IntermediateOutputPath)")),
                new XElement(
                    "ZipDirectory",
                    new XAttribute("SourceDirectory", Escape(folder, ";")),
                    new XAttribute("DestinationFile", jar),
                    new XAttribute("Overwrite", "true")
                ),
                new XElement(
                    "ItemGroup",
                    new XElement(ItemKinds.JarReference.Name, new XAttribute("Include", jar))
                )
            )
        );
    }

    /// <param name="linkFolder">Where what the wildcards match goes in the zip.</param>
    public void AddFiles(
        ItemKind kind,
        string pattern,
        IReadOnlyList<string> excludes,
        string? linkFolder = null,
        bool executable = false
    )
    {
        const string Matched = "%(RecursiveDir)%(Filename)%(Extension)";
        var excluded = string.Join(';', excludes.Distinct().Select(each => Escape(each, ";")));
        var item = new XElement(kind.Name, new XAttribute("Include", Escape(pattern, ";")));
        item.SetAttributeValue("Exclude", excludes.Count == 0 ? null : excluded);
        item.SetAttributeValue("Link", linkFolder is null ? null : Escape(linkFolder) + Matched);
        item.SetAttributeValue("Executable", executable ? "true" : null);
        _items.Add(item);
    }

    public void RemoveFiles(ItemKind kind, string pattern)
    {
        var removal = new XElement(kind.Name, new XAttribute("Remove", Escape(pattern, ";")));
        if (!_items.Elements().Any(item => XNode.DeepEquals(item, removal)))
        {
            _items.Add(removal);
        }
    }

    /// <summary>The name becomes that of the application, where few signs are allowed.</summary>
    public static string FileName(string wanted)
    {
        var kept = wanted.Select(each => char.IsLetterOrDigit(each) || each == '_' ? each : ' ');
        var words = string.Concat(kept).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return string.Join('-', words.DefaultIfEmpty("app")) + ".flinkproj";
    }

    public static void RefuseIfTaken(string path)
    {
        if (Path.Exists(path))
        {
            throw Problems.ImportWouldOverwrite.Exception(
                new(path),
                "The project exists already, and an import overwrites nothing.",
                "Delete it, or name another folder with --output."
            );
        }
    }

    /// <summary>Writes the file, which must not exist.</summary>
    public void Create(string path)
    {
        RefuseIfTaken(path);
        var project = new XElement(
            "Project",
            _properties,
            _items.HasElements ? _items : null,
            _targets
        );
        if (SharesFolder)
        {
            project.AddFirst(
                new XComment(
                    " Each project in this folder has its own. The SDK reads them first. "
                ),
                OwnPaths(),
                SdkImport("Sdk.props")
            );
            project.Add(SdkImport("Sdk.targets"));
        }
        else
        {
            project.SetAttributeValue("Sdk", $"{Product.Name}/{Product.Version}");
        }

        AtomicFile.Write(path, project.ToString().ReplaceLineEndings("\n") + "\n");
    }

    private static XElement OwnPaths() =>
        new(
            "PropertyGroup",
            new XElement("BaseOutputPath", "bin/$(MSBuildProjectName)/"),
            new XElement("BaseIntermediateOutputPath", "obj/$(MSBuildProjectName)/"),
            new XElement(RestoreProperties.FlinkLockFile.Name, "$(MSBuildProjectName).lock.json")
        );

    private static XElement SdkImport(string file) =>
        new(
            "Import",
            new XAttribute("Project", file),
            new XAttribute("Sdk", Product.Name),
            new XAttribute("Version", Product.Version)
        );

    /// <summary>Items that differ in nothing but their version are one.</summary>
    private static string Identity(XElement item) =>
        string.Concat(item.Attributes().Where(attribute => attribute.Name != "Version"));

    private static string Escape(string text, string also = "")
    {
        bool IsSpecial(char each) => each is '%' or '$' or '@' or < ' ' || also.Contains(each);
        return string.Concat(text.Select(each => IsSpecial(each) ? $"%{(int)each:X2}" : $"{each}"));
    }
}
