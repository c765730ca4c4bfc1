using System.Text.Json.Nodes;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>
/// A uv.lock. The project's own dependencies are required, without its development groups. Every
/// other package is a constraint.
/// </summary>
internal sealed class UvLockFile(PythonRequest request, TomlFile file) : ForeignLock(request, file)
{
    public void Read(bool asConstraints)
    {
        CheckFit("version", "supported-markers");
        var all = Toml.Root.Member("package").Elements();
        var packages = all.Where(each => AnyHolds(each.Member("resolution-markers"))).ToList();
        var project = packages.Find(package => Folder(package.Member("source")) == ".")
            ?? throw Problems.UnsupportedRequirement.Exception(
                Toml.Locate(),
                "The lock file has no project of its own folder.",
                "Export one member with `uv export --package NAME -o pylock.toml`, "
                    + "and name that file."
            );

        foreach (var dependency in Applicable(project.Member("dependencies")))
        {
            var name = dependency.Text("name");
            var extras = string.Join(',', TomlFile.Texts(dependency.Member("extra")));
            var location = Toml.Locate($"name = \"{name}\"");
            var parsed = RequirementLine.Parsing($"{name}[{extras}]", location, Requirement.Parse);
            Request.Add(new(parsed, location) { IsConstraint = asConstraints });
        }

        var needed = Reachable(project, packages);
        packages.Remove(project);
        foreach (var package in packages.Where(each => needed.Contains(each.Text("name"))))
        {
            Add(Pin(package), isConstraint: true);
        }
    }

    private static string? Folder(JsonNode? source) =>
        source.Text("editable") ?? source.Text("virtual");

    private UserRequirement Pin(JsonNode package)
    {
        var source = package.Member("source");
        var isArchive = (source.Text("url") ?? source.Text("path")) is not null;
        var pin = Pin(package, isArchive ? source : null);
        if (!isArchive || pin.Files is not [var archive])
        {
            return pin;
        }

        var entry = package.Member("sdist") ?? package.Member("wheels").Elements().FirstOrDefault();
        return pin with { Files = [archive with { Hash = HashOf(entry) }] };
    }

    /// <summary>What the target may need, so that no development tool fails a restore.</summary>
    private HashSet<string?> Reachable(JsonNode project, List<JsonNode> packages)
    {
        var byName = packages.ToLookup(package => package.Text("name"));
        HashSet<string?> names = [];
        HashSet<JsonNode?> seen = [];
        List<JsonNode?> lists = [project.Member("dependencies")];
        for (var i = 0; i < lists.Count; i++)
        {
            foreach (var edge in seen.Add(lists[i]) ? Applicable(lists[i]) : [])
            {
                names.Add(edge.Text("name"));
                foreach (var package in byName[edge.Text("name")])
                {
                    var optional = package.Member("optional-dependencies");
                    lists.Add(package.Member("dependencies"));
                    var extras = TomlFile.Texts(edge.Member("extra"));
                    lists.AddRange(extras.Select(extra => optional.Member(extra)));
                }
            }
        }

        return names;
    }
}
