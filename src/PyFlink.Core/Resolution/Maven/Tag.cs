namespace PyFlink.Core.Resolution.Maven;

/// <summary>An element of a POM, settings or metadata. As in Maven, it has no namespace.</summary>
/// <param name="Text">Trimmed.</param>
internal sealed record Tag(
    string Name,
    string Text,
    IReadOnlyList<Tag> Children,
    IReadOnlyDictionary<string, string> Attributes,
    Location Location
)
{
    /// <summary>The child of this name; of several, the last.</summary>
    public Tag? this[string name]
    {
        get
        {
            for (var i = Children.Count - 1; i >= 0; i--)
            {
                if (Children[i].Name == name)
                {
                    return Children[i];
                }
            }

            return null;
        }
    }

    /// <summary>A child's text, or null when there is no such child.</summary>
    public string? Value(string name) => this[name]?.Text;

    public bool Flag(string name, bool byDefault = false) =>
        Value(name) is { Length: > 0 } text
            ? text.Equals("true", StringComparison.OrdinalIgnoreCase)
            : byDefault;

    /// <summary>The entries of a list, as in <c>List("dependencies", "dependency")</c>.</summary>
    public IEnumerable<Tag> List(string name, string entry) =>
        this[name]?.Children.Where(child => child.Name == entry) ?? [];

    /// <summary>A copy with every text and attribute changed.</summary>
    public Tag Map(Func<string, string> change) =>
        this with
        {
            Text = change(Text),
            Children = [.. Children.Select(child => child.Map(change))],
            Attributes =
                Attributes.Count == 0
                    ? Attributes
                    : Attributes.ToDictionary(pair => pair.Key, pair => change(pair.Value)),
        };
}
