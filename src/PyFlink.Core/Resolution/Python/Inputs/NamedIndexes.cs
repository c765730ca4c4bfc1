using System.Text.Json.Nodes;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Python.Indexes;

namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>The sources of Poetry or Pipenv, which a dependency may choose among by name.</summary>
/// <param name="sources">Tables, each with a name and a URL.</param>
internal sealed class NamedIndexes(PythonRequest request, JsonNode? sources, Location location)
{
    public IEnumerable<JsonNode> All => sources.Elements();

    /// <summary>Has a source asked for every package, before PyPI.</summary>
    public void Share(JsonNode source)
    {
        if (UrlOf(source) is { } url)
        {
            request.Options.ExtraIndexes.Add(url);
        }
    }

    /// <summary>Ignoring the choice would fetch a private name from a public index.</summary>
    public void Assign(DependencyEntry entry, string key)
    {
        if (entry[key] is not { } name)
        {
            return;
        }

        bool IsNamed(string? other) => name.Equals(other, StringComparison.OrdinalIgnoreCase);
        if (All.FirstOrDefault(each => IsNamed(each.Text("name"))) is { } source)
        {
            Assign(entry.Name, source);
        }
        else if (!IsNamed("pypi"))
        {
            throw Problems.InvalidRequirement.Exception(
                entry.Location,
                $"{entry.Name} is taken from a source that the file does not declare.",
                $"Correct its '{key}', or declare a source of that name."
            );
        }
    }

    public void Assign(string package, JsonNode source)
    {
        if (UrlOf(source) is { } url && !request.Options.ExtraIndexes.Contains(url))
        {
            request.Options.PackageIndexes[package] = url;
        }
    }

    /// <summary>Null for PyPI, which the machine's own index stands for.</summary>
    private Uri? UrlOf(JsonNode source)
    {
        if (source.Text("url") is not { } text)
        {
            return null;
        }

        var expanded = RequirementsText.Expand(text, request.Context.Machine.Variable);
        var url = Address.Parse(expanded, Path.GetDirectoryName(location.File)!)
            ?? throw Problems.InvalidRequirement.Exception(
                location,
                "A source has a malformed URL.",
                "Correct it, percent-encode any password, and set the variables that it uses."
            );
        return PackageSources.IsPyPI(url) ? null : url;
    }
}
