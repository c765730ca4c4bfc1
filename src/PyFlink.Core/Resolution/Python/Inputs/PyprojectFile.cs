using System.Text.Json.Nodes;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>Adds the dependencies of a pyproject.toml (PEP 621 or Poetry) to a request.</summary>
internal sealed class PyprojectFile(PythonRequest request, TomlFile file)
{
    public const string FileName = "pyproject.toml";

    /// <inheritdoc cref="PoetryTables.Locked"/>
    public ILookup<string, PackageVersion>? Locked { get; init; }

    /// <returns>The requirements files that it defers to.</returns>
    public List<Uri> Read(bool asConstraints)
    {
        var project = file.Root.Member("project");
        var tool = file.Root.Member("tool");
        var poetry = new PoetryTables(request, file) { Locked = Locked };
        poetry.ReadSources();
        if (project.Member("dependencies") is { } dependencies)
        {
            var uv = tool.Member("uv");
            var constraints = uv.Member("constraint-dependencies") ?? new JsonArray();
            Add(dependencies, "dependencies", uv.Member("sources"), asConstraints);
            Add(constraints, "constraint-dependencies", null, isConstraint: true);
            return [];
        }

        var setuptools = tool.Member("setuptools").Member("dynamic");
        var deferred = setuptools.Member("dependencies").Member("file");
        var paths = deferred.Text() is { } single ? [single] : TomlFile.Texts(deferred);
        var files = paths.Select(path => Address.Parse(path, file.Folder)).OfType<Uri>().ToList();
        if (files.Count == 0 && poetry.HasDependencies)
        {
            poetry.ReadDependencies(asConstraints);
        }
        else if (
            files.Count == 0
            && TomlFile.Texts(project.Member("dynamic")).Contains("dependencies")
        )
        {
            throw Problems.UnsupportedRequirement.Exception(
                file.Locate("dynamic"),
                "The dependencies are not in [project], "
                    + "so only the project's own tool can read them.",
                "List them under [project] as `dependencies`, "
                    + "or export them with `pip-compile pyproject.toml -o requirements.txt`."
            );
        }

        return files;
    }

    private void Add(JsonNode list, string key, JsonNode? sources, bool isConstraint)
    {
        if (list is not JsonArray || list.Elements().Any(element => element.Text() is null))
        {
            throw Problems.InvalidRequirement.Exception(
                file.Locate(key),
                $"'{key}' is not a list of texts.",
                $"Write {key} = [\"name>=1.2\"]."
            );
        }

        foreach (var text in TomlFile.Texts(list))
        {
            var location = file.Locate($"\"{text}\"", $"'{text}'", text.Split(';')[0]);
            if (new RequirementLine(request, location).Read(text) is { } read)
            {
                request.AddListed(WithSource(read, sources) with { IsConstraint = isConstraint });
            }
        }
    }

    /// <summary>Ignoring these sources would fetch a private name from a public index.</summary>
    private UserRequirement WithSource(UserRequirement requirement, JsonNode? sources)
    {
        var source = (sources as JsonObject)
            ?.FirstOrDefault(pair => PackageName.Normalize(pair.Key) == requirement.Name)
            .Value;
        if (source is null)
        {
            return requirement;
        }

        var address = source.Text("url") ?? source.Text("path");
        if (address is null || Address.Parse(address, file.Folder) is not { } url)
        {
            throw Problems.UnsupportedRequirement.Exception(
                requirement.Location,
                $"[tool.uv.sources] takes {requirement.Name} "
                    + "from a place that only uv understands.",
                "Name uv.lock in PythonRequirements instead."
            );
        }

        var direct = RequirementLine.DirectFile(requirement.Name, url, requirement.Location);
        return requirement with { Files = [direct] };
    }
}
