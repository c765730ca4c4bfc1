using System.Text.Json.Nodes;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>
/// A poetry.lock. It does not say what the project itself requires, so the pyproject.toml beside it
/// does, and each package that this leads to is held to its locked version and hashes.
/// </summary>
internal sealed class PoetryLockFile(PythonRequest request, TomlFile file)
{
    private readonly JsonNode? _metadata = file.Root.Member("metadata");
    private readonly ILookup<string, JsonNode> _packages = file
        .Root.Member("package")
        .Elements()
        .ToLookup(package => PackageName.Normalize(package.Text("name") ?? ""));

    public void Read(bool asConstraints)
    {
        CheckFit();
        var pending = new Queue<(string Name, PoetryConstraint Versions)>();
        var roots = ReadProject(asConstraints);
        foreach (var root in roots.Where(each => each.Requirement.AppliesTo(request.Environment)))
        {
            var versions = new PoetryConstraint([root.Requirement.Versions]);
            if (Find(root.Name, versions) is null)
            {
                throw LockedPin.OutOfDate(root, file.FullPath, "poetry lock");
            }

            pending.Enqueue((root.Name, versions));
        }

        var seen = new HashSet<string>();
        while (pending.TryDequeue(out var next))
        {
            if (Find(next.Name, next.Versions) is not { } package || !seen.Add(next.Name))
            {
                continue;
            }

            Pin(next.Name, package);
            foreach (var entry in Dependencies(package))
            {
                pending.Enqueue(
                    (entry.Name, entry.Parsing(entry.Versions, PoetryConstraint.Parse))
                );
            }
        }
    }

    private void CheckFit()
    {
        var format = _metadata.Text("lock-version") ?? "1.0";
        if (_metadata is not JsonObject || format.Split('.')[0] is not ("1" or "2"))
        {
            throw Problems.UnsupportedRequirement.Exception(
                file.Locate("lock-version"),
                "The lock file has no [metadata] table of format version 1 or 2.",
                "Run `poetry lock`, or `poetry export -o requirements.txt` and name that file."
            );
        }

        var python = _metadata.Text("python-versions") ?? "*";
        var location = file.LocateKey("metadata", "python-versions");
        var entry = new DependencyEntry("python", new JsonObject { ["python"] = python }, location);
        if (PoetryTables.MarkerOf(entry)?.Evaluate(request.Environment) is false)
        {
            throw Problems.UnsupportedRequirement.Exception(
                location,
                $"The lock file is for Python {python}, not for {request.Target}.",
                "Allow that Python in pyproject.toml, and run `poetry lock`."
            );
        }
    }

    private List<UserRequirement> ReadProject(bool asConstraints)
    {
        var path = Path.Combine(file.Folder, PyprojectFile.FileName);
        if (!Disk.FileExists(path))
        {
            throw Problems.MissingFile.Exception(
                file.Locate(),
                "The lock file has no pyproject.toml beside it, to say what is required.",
                "Put it there, or run `poetry export -o requirements.txt` and name that file."
            );
        }

        var before = request.Requirements.Count;
        var locked = _packages
            .SelectMany(named => named.Select(each => (named.Key, Version: VersionOf(each))))
            .ToLookup(each => each.Key, each => each.Version);
        var project = new PyprojectFile(request, new(path, file.Locate())) { Locked = locked };
        project.Read(asConstraints);
        return [.. request.Requirements.Skip(before).Where(each => !each.IsConstraint)];
    }

    /// <summary>A package may be locked several times, for different environments.</summary>
    private JsonNode? Find(string name, PoetryConstraint versions) =>
        _packages[name]
            .Where(package => versions.Contains(VersionOf(package)))
            .OrderByDescending(IsForTarget)
            .ThenByDescending(VersionOf)
            .FirstOrDefault();

    /// <summary>Since format 2.1, a package has a marker, or one for each group.</summary>
    private bool IsForTarget(JsonNode package)
    {
        var marker = package.Text("markers") ?? package.Member("markers").Text("main");
        return marker is null
            || RequirementLine
                .Parsing(marker, Locate(package), Marker.Parse)
                .Evaluate(request.Environment);
    }

    /// <summary>Those of extras count too: a pin of what nothing requires does no harm.</summary>
    private IEnumerable<DependencyEntry> Dependencies(JsonNode package)
    {
        bool MayApply(DependencyEntry entry) =>
            PoetryTables.MarkerOf(entry) is not { } marker
            || marker.Text.Contains("extra", StringComparison.Ordinal)
            || marker.Evaluate(request.Environment);

        var location = Locate(package);
        return DependencyEntry
            .Table(package.Member("dependencies"), "dependencies", location)
            .SelectMany(pair => PoetryTables.Entries(pair.Key, pair.Value, location))
            .Where(MayApply);
    }

    private void Pin(string name, JsonNode package)
    {
        // Format 1 lists the files at the end.
        var files = package.Member("files") ?? _metadata.Member("files").Member(name);
        var hashes = files.Elements().Select(each => each.Text("hash")).OfType<string>();
        var location = Locate(package);
        var pin = RequirementLine.Parsing(
            $"{name}=={VersionOf(package)}",
            location,
            Requirement.Parse
        );
        request.Add(LockedPin.Of(new(pin, location) { IsConstraint = true }, hashes));

        if (package.Member("source") is { } source && source.Text("type") == "legacy")
        {
            new NamedIndexes(request, null, location).Assign(name, source);
        }
    }

    private PackageVersion VersionOf(JsonNode package) =>
        PackageVersion.Parse(package.Text("version") ?? "")
        ?? throw Problems.InvalidRequirement.Exception(
            Locate(package),
            "A package of the lock file has no valid version.",
            "Run `poetry lock`."
        );

    private Location Locate(JsonNode package) => file.Locate($"name = \"{package.Text("name")}\"");
}
