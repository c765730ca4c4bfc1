using System.Text.Json.Nodes;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>
/// A dependency as Poetry and Pipenv write it: <c>name = "versions"</c>, or a table that may add
/// extras, conditions and the place of the package.
/// </summary>
internal sealed class DependencyEntry
{
    private static readonly string[] Repositories = ["git", "hg", "svn", "bzr"];

    private readonly JsonNode _value;

    public DependencyEntry(string name, JsonNode? value, Location location)
    {
        Name = PackageName.Normalize(name);
        Location = location;
        if (!PackageName.IsValid(name))
        {
            throw Invalid("The key is not the name of a package.");
        }

        var hasOtherVersion = value is JsonObject table && table.ContainsKey("version");
        var isValid = hasOtherVersion
            ? value.Text("version") is not null
            : value is JsonObject || value.Text() is not null;
        _value = isValid ? value! : throw Invalid($"The versions of {name} are not a text.");
    }

    public string Name { get; }

    public Location Location { get; }

    public string Versions => (_value.Text() ?? this["version"] ?? "*").Trim();

    public string? this[string key] => _value.Text(key);

    /// <summary>A table's entries, or none when it is absent.</summary>
    public static JsonObject Table(JsonNode? table, string name, Location location) =>
        (table ?? new JsonObject()) as JsonObject
        ?? throw Problems.InvalidRequirement.Exception(
            location,
            $"'{name}' is not a table of packages.",
            "Give each package a key of its own, with its versions as the value."
        );

    /// <summary>Turns a parser's complaint about a part of the entry into a diagnostic.</summary>
    public T Parsing<T>(string text, Func<string, T> parse)
    {
        try
        {
            return parse(text);
        }
        catch (FormatException exception)
        {
            throw Invalid($"The entry of {Name} is not valid: {exception.Message}.");
        }
    }

    /// <summary>Its own markers and those that other keys stand for, as one.</summary>
    public Marker? MarkerWith(IEnumerable<string?> conditions)
    {
        var all = conditions.Prepend(this["markers"]).Where(each => each is { Length: > 0 });
        var text = string.Join(" and ", all.Select(condition => $"({condition})"));
        return text.Length == 0 ? null : Parsing(text, Marker.Parse);
    }

    /// <param name="folder">The one that its paths start from.</param>
    /// <returns>Null when the marker does not hold on the target.</returns>
    public UserRequirement? Read(
        PythonRequest request,
        string folder,
        SpecifierSet versions,
        Marker? marker
    )
    {
        var extras = this["extras"] ?? string.Join(',', TomlFile.Texts(_value.Member("extras")));
        var requirement = new Requirement(Name, versions)
        {
            Extras = Parsing(extras, Requirement.ParseExtras),
            Marker = marker,
        };
        if (!request.Wants(requirement))
        {
            return null;
        }

        if (Repositories.Any(kind => this[kind] is not null))
        {
            throw Problems.UnsupportedRequirement.Exception(
                Location,
                $"{Name} is taken from a repository, not from a wheel or a source archive.",
                "Make a wheel of it with `pip wheel --no-deps`, and depend on that file."
            );
        }

        if ((this["path"] ?? this["file"] ?? this["url"]) is not { } address)
        {
            return new(requirement, Location);
        }

        var url = Address.Parse(address, folder) ?? throw Invalid($"{Name} has a malformed URL.");
        var file = RequirementLine.DirectFile(Name, url, Location);
        return new(requirement, Location) { Files = [file] };
    }

    private DiagnosticException Invalid(string cause) =>
        Problems.InvalidRequirement.Exception(
            Location,
            cause,
            "Write name = \">=1.2\", or name = { version = \">=1.2\", extras = [\"more\"] }."
        );
}
