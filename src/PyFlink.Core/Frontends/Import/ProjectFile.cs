using System.Xml.Linq;

namespace PyFlink.Core.Frontends.Import;

/// <summary>A new <c>.flinkproj</c>. Values are written so that MSBuild reads them as the text that they are.</summary>
internal sealed class ProjectFile
{
    private readonly XElement _properties = new("PropertyGroup");
    private readonly XElement _items = new("ItemGroup");

    public void Set(string property, string value) =>
        _properties.Add(new XElement(property, Escape(value)));

    /// <summary>Adds to a list, after the SDK's default.</summary>
    public void Extend(string property, IEnumerable<string> values) =>
        _properties.Add(
            new XElement(property, $"$({property});{Escape(string.Join(';', values))}")
        );

    /// <param name="metadata">Those without a value are left out.</param>
    public void Add(string kind, string include, params (string Name, string? Value)[] metadata) =>
        _items.Add(
            new XElement(
                kind,
                new XAttribute("Include", Escape(include, ";*?")),
                metadata
                    .Where(pair => pair.Value is [_, ..])
                    .Select(pair => new XAttribute(pair.Name, Escape(pair.Value!)))
            )
        );

    /// <param name="linkFolder">Where the files go in the zip, with their folders below the pattern's first wildcard.</param>
    public void AddFiles(
        string kind,
        string pattern,
        IReadOnlyList<string> excludes,
        string? linkFolder = null,
        bool executable = false
    ) =>
        _items.Add(
            new XElement(
                kind,
                new XAttribute("Include", Escape(pattern, ";")),
                excludes.Count == 0
                    ? null
                    : new XAttribute(
                        "Exclude",
                        string.Join(';', excludes.Distinct().Select(each => Escape(each, ";")))
                    ),
                linkFolder is null
                    ? null
                    : new XAttribute(
                        "Link",
                        Escape(linkFolder) + "%(RecursiveDir)%(Filename)%(Extension)"
                    ),
                executable ? new XAttribute("Executable", "true") : null
            )
        );

    public void RemoveFiles(string kind, string pattern)
    {
        var removal = new XElement(kind, new XAttribute("Remove", Escape(pattern, ";")));
        _items.Add(_items.Elements().Any(item => XNode.DeepEquals(item, removal)) ? null : removal);
    }

    /// <summary>The project's name becomes that of the zip and of the application, where few signs are allowed.</summary>
    public static string FileName(string wanted)
    {
        var kept = wanted.Select(each => char.IsLetterOrDigit(each) || each == '_' ? each : ' ');
        return string.Join(
                '-',
                string.Concat(kept)
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .DefaultIfEmpty("app")
            ) + ".flinkproj";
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

    private static string Escape(string text, string also = "") =>
        string.Concat(
            text.Select(each =>
                each is '%' or '$' or '@' or < ' ' || also.Contains(each)
                    ? $"%{(int)each:X2}"
                    : $"{each}"
            )
        );
}
