using System.Xml;

namespace PyFlink.Core.Model.Projects;

/// <summary>
/// Finds the lines of a project file. MSBuild tells a task the values of properties and items, but
/// not where they stand.
/// </summary>
internal sealed class ProjectSource
{
    private readonly List<ProjectElement> _elements = [];

    public ProjectSource(string file)
    {
        File = file;
        try
        {
            // Names and lines read the same in every code page, so the one that the file declares
            // does not matter.
            using var reader = XmlReader.Create(
                new StreamReader(file),
                new() { DtdProcessing = DtdProcessing.Ignore, CloseInput = true }
            );
            var position = (IXmlLineInfo)reader;
            ProjectElement? last = null;
            while (reader.Read())
            {
                if (reader.NodeType == XmlNodeType.Element)
                {
                    while (last?.Depth >= reader.Depth)
                    {
                        last = last.Parent;
                    }

                    _elements.Add(
                        last = new(
                            reader.LocalName,
                            reader.GetAttribute("Include"),
                            new(file, position.LineNumber, position.LinePosition - 1),
                            last
                        )
                    );
                    last.Parent?.Parts.Add(last.Name);
                    while (reader.MoveToNextAttribute())
                    {
                        last.Parts.Add(reader.LocalName);
                    }
                }
            }
        }
        catch (Exception exception)
            when (exception is XmlException or IOException or UnauthorizedAccessException)
        {
            // Lines are a courtesy: without them a diagnostic still names the file.
        }
    }

    public string File { get; }

    internal IReadOnlyList<ProjectElement> Elements => _elements;

    public Location LocateProperty(string name) =>
        _elements.FindLast(element => element.IsProperty && element.Is(name))?.Location
        ?? new(File);

    /// <summary>
    /// The element that names the item or, failing that, the only one whose wildcard or property
    /// could have made it.
    /// </summary>
    public Location LocateItem(string kind, string include)
    {
        var ofKind = _elements.FindAll(element => element.Include is not null && element.Is(kind));
        var computed = ofKind.FindAll(element => element.Include!.AsSpan().ContainsAny("*$@"));
        var found = ofKind.Find(element => element.Names(include))
            ?? (computed.Count == 1 ? computed[0] : null);
        return found?.Location ?? new(File);
    }
}
