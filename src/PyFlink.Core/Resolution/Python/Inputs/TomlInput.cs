using System.Text.Json.Nodes;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>Adds a pyproject.toml to a request, or hands the file to <see cref="ForeignLock"/> when it is a lock file.</summary>
internal sealed class TomlInput(
    PythonRequest request,
    string path,
    Location namedAt,
    bool asConstraints
)
{
    private readonly TomlFile _file = new(path, namedAt);

    /// <returns>The requirements files that it defers to.</returns>
    public List<Uri> Read()
    {
        if (_file.Root.Member("lock-version") is not null)
        {
            new ForeignLock(request, _file).ReadPylock(asConstraints);
            return [];
        }

        if (path.EndsWith(".lock", StringComparison.OrdinalIgnoreCase))
        {
            new ForeignLock(request, _file).ReadUvLock(asConstraints);
            return [];
        }

        return ReadProject(_file.Root.Member("project"), _file.Root.Member("tool"));
    }

    private List<Uri> ReadProject(JsonNode? project, JsonNode? tool)
    {
        if (project.Member("dependencies") is { } dependencies)
        {
            Add(dependencies, "dependencies", tool.Member("uv").Member("sources"), asConstraints);
            var constraints = tool.Member("uv").Member("constraint-dependencies")
                ?? new JsonArray();
            Add(constraints, "constraint-dependencies", null, isConstraint: true);
            return [];
        }

        var deferred = tool.Member("setuptools")
            .Member("dynamic")
            .Member("dependencies")
            .Member("file");
        List<Uri> files =
        [
            .. deferred
                .Elements()
                .Append(deferred)
                .Select(file => file.Text())
                .OfType<string>()
                .Select(file => Address.Parse(file, _file.Folder))
                .OfType<Uri>(),
        ];
        var isComputed =
            project.Member("dynamic").Elements().Any(field => field.Text() == "dependencies")
            || tool.Member("poetry").Member("dependencies") is not null;
        return files.Count > 0 || !isComputed
            ? files
            : throw Problems.UnsupportedRequirement.Exception(
                _file.Locate("[tool.poetry.dependencies]", "dynamic"),
                "The dependencies are not in [project], so only the project's own tool can read them.",
                "List them under [project] as `dependencies`, or export them to requirements.txt or pylock.toml."
            );
    }

    private void Add(JsonNode list, string key, JsonNode? sources, bool isConstraint)
    {
        if (list is not JsonArray || list.Elements().Any(element => element.Text() is null))
        {
            throw Problems.InvalidRequirement.Exception(
                _file.Locate(key),
                $"'{key}' is not a list of texts.",
                $"Write {key} = [\"name>=1.2\"]."
            );
        }

        foreach (var text in list.Elements().Select(element => element.Text()!))
        {
            var location = _file.Locate($"\"{text}\"", $"'{text}'", text.Split(';')[0]);
            if (new RequirementLine(request, location).Read(text) is { } read)
            {
                request.Add(WithSource(read, sources) with { IsConstraint = isConstraint });
            }
        }
    }

    /// <summary>Ignoring [tool.uv.sources] would fetch a private name from a public index.</summary>
    private UserRequirement WithSource(UserRequirement requirement, JsonNode? sources)
    {
        var source = (sources as JsonObject)
            ?.FirstOrDefault(pair => PackageName.Normalize(pair.Key) == requirement.Name)
            .Value;
        return source is null ? requirement
            : (source.Text("url") ?? source.Text("path")) is { } address
            && Address.Parse(address, _file.Folder) is { } url
                ? requirement with
                {
                    Files =
                    [
                        RequirementLine.DirectFile(requirement.Name, url, requirement.Location),
                    ],
                }
            : throw Problems.UnsupportedRequirement.Exception(
                requirement.Location,
                $"[tool.uv.sources] takes {requirement.Name} from a place that only uv understands.",
                "Name uv.lock in PythonRequirements instead."
            );
    }
}
