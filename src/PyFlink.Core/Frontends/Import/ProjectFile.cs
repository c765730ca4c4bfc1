using System.Xml.Linq;
using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Frontends.Import;

/// <summary>A new <c>.flinkproj</c>. Values are escaped, so MSBuild reads them as text.</summary>
internal sealed class ProjectFile
{
    private readonly XElement _properties = new("PropertyGroup");
    private readonly XElement _items = new("ItemGroup");

    public void Set(Property property, string value) =>
        _properties.Add(new XElement(property.Name, Escape(value)));

    /// <summary>Adds to a list, after the SDK's default.</summary>
    public void Extend(Property property, IEnumerable<string> values)
    {
        var added = Escape(string.Join(';', values));
        _properties.Add(new XElement(property.Name, $"$({property});{added}"));
    }

    /// <param name="metadata">Those without a value are left out.</param>
    public void Add(ItemKind kind, string include, params (string Name, string? Value)[] metadata)
    {
        var item = new XElement(kind.Name, new XAttribute("Include", Escape(include, ";*?")));
        foreach (var (name, value) in metadata)
        {
            item.SetAttributeValue(name, value is null or "" ? null : Escape(value));
        }

        _items.Add(item);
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

    /// <summary>Writes the file, which must not exist.</summary>
    public void Create(string path)
    {
        if (Path.Exists(path))
        {
            throw Problems.ImportWouldOverwrite.Exception(
                new(path),
                "The project exists already, and an import overwrites nothing.",
                "Delete it, or name another folder with --output."
            );
        }

        var project = new XElement(
            "Project",
            new XAttribute("Sdk", $"{Product.Name}/{Product.Version}"),
            _properties,
            _items.HasElements ? _items : null
        );
        AtomicFile.Write(path, project.ToString().ReplaceLineEndings("\n") + "\n");
    }

    private static string Escape(string text, string also = "")
    {
        bool IsSpecial(char each) => each is '%' or '$' or '@' or < ' ' || also.Contains(each);
        return string.Concat(text.Select(each => IsSpecial(each) ? $"%{(int)each:X2}" : $"{each}"));
    }
}
