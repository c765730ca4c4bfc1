using System.Text.Json.Nodes;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>
/// Adds another tool's lock file to a request, as pins with their files and hashes. They are still resolved,
/// because that tool knew neither the runtime's packages nor the target's glibc.
/// </summary>
internal sealed class ForeignLock(PythonRequest request, TomlFile file)
{
    private MarkerEnvironment _environment = request.Environment;

    /// <summary>PEP 751: every package whose marker holds is installed.</summary>
    public void ReadPylock(bool asConstraints)
    {
        _environment = _environment with
        {
            Groups = [.. Texts(file.Root.Member("default-groups")).Select(PackageName.Normalize)],
        };
        CheckFit("lock-version", "environments");
        foreach (
            var package in file
                .Root.Member("packages")
                .Elements()
                .Where(package => Holds(package.Text("marker")))
        )
        {
            var folder = package.Member("directory").Text("path");
            if (folder is not ("." or "./"))
            {
                var pin = Pin(package, package.Member("archive"));
                request.Add(
                    pin.Files.Count > 0
                        ? pin with
                        {
                            IsConstraint = asConstraints,
                        }
                        : throw NoFiles(pin)
                );
            }
        }
    }

    /// <summary>The project's own dependencies are required, without its development groups. Every other package is a constraint.</summary>
    public void ReadUvLock(bool asConstraints)
    {
        CheckFit("version", "supported-markers");
        var packages = file
            .Root.Member("package")
            .Elements()
            .Where(package => AnyHolds(package.Member("resolution-markers")))
            .ToList();
        static string? Folder(JsonNode package) =>
            package.Member("source").Text("editable") ?? package.Member("source").Text("virtual");
        var project = packages.Find(package => Folder(package) == ".")
            ?? throw Problems.UnsupportedRequirement.Exception(
                file.Locate(),
                "The lock file has no project of its own folder.",
                "Export one member with `uv export --package NAME -o pylock.toml`, and name that file."
            );

        foreach (
            var dependency in project
                .Member("dependencies")
                .Elements()
                .Where(dependency => Holds(dependency.Text("marker")))
        )
        {
            var location = file.Locate($"name = \"{dependency.Text("name")}\"");
            var text =
                $"{dependency.Text("name")}[{string.Join(',', Texts(dependency.Member("extra")))}]";
            request.Add(
                new(RequirementLine.Parsing(text, location, Requirement.Parse), location)
                {
                    IsConstraint = asConstraints,
                }
            );
        }

        var needed = Reachable(project, packages);
        foreach (
            var package in packages.Where(package =>
                package != project && needed.Contains(package.Text("name"))
            )
        )
        {
            var source = package.Member("source");
            var isArchive = (source.Text("url") ?? source.Text("path")) is not null;
            var pin = Pin(package, isArchive ? source : null);
            if (isArchive && pin.Files is [var archive])
            {
                var hash = HashOf(
                    package.Member("sdist") ?? package.Member("wheels").Elements().FirstOrDefault()
                );
                pin = pin with { Files = [archive with { Hash = hash }] };
            }

            request.Add(
                pin.Files.Count > 0 ? pin with { IsConstraint = true } : throw NoFiles(pin)
            );
        }
    }

    private static IEnumerable<string> Texts(JsonNode? list) =>
        list.Elements().Select(element => element.Text()).OfType<string>();

    private static Checksum? HashOf(JsonNode? entry) =>
        PackageFile.BestHash(algorithm => entry.Member("hashes").Text(algorithm))
        ?? PackageFile.HashIn(entry.Text("hash")?.Replace(':', '=') ?? "");

    private static DiagnosticException NoFiles(UserRequirement pin) =>
        Problems.UnsupportedRequirement.Exception(
            pin.Location,
            $"{pin.Name} is locked to a folder or a repository, not to a wheel or a source archive.",
            "Make a wheel of it with `pip wheel --no-deps`, and depend on that file."
        );

    /// <summary>
    /// The names that the project may need on the target, so that its development tools neither fail nor change our lock.
    /// </summary>
    private HashSet<string?> Reachable(JsonNode project, List<JsonNode> packages)
    {
        var byName = packages.ToLookup(package => package.Text("name"));
        HashSet<string?> names = [];
        HashSet<JsonNode> seen = [];
        for (
            var lists = new Queue<JsonNode?>([project.Member("dependencies")]);
            lists.TryDequeue(out var list);

        )
        {
            foreach (
                var edge in list.Elements()
                    .Where(edge => seen.Add(edge) && Holds(edge.Text("marker")))
            )
            {
                names.Add(edge.Text("name"));
                foreach (var package in byName[edge.Text("name")])
                {
                    lists.Enqueue(package.Member("dependencies"));
                    Texts(edge.Member("extra"))
                        .ToList()
                        .ForEach(extra =>
                            lists.Enqueue(package.Member("optional-dependencies").Member(extra))
                        );
                }
            }
        }

        return names;
    }

    private void CheckFit(string versionKey, string environmentsKey)
    {
        var (version, python) = (
            file.Root.Text(versionKey),
            file.Root.Text("requires-python") ?? ""
        );
        if (version?.Split('.')[0] != "1")
        {
            throw Problems.UnsupportedRequirement.Exception(
                file.Locate(versionKey),
                $"The lock file has format version '{version}', and only 1 is known.",
                "Export it to requirements.txt."
            );
        }

        var fitsPython = SpecifierSet
            .ParseLeniently(python)
            .Contains(PackageVersion.Parse(_environment["python_full_version"]!)!);
        if (!fitsPython || !AnyHolds(file.Root.Member(environmentsKey)))
        {
            throw Problems.UnsupportedRequirement.Exception(
                file.Locate(fitsPython ? environmentsKey : "requires-python"),
                $"The lock file is for {(fitsPython ? "other environments" : $"Python {python}")}, not for {request.Target}.",
                "Lock again so that it covers the target."
            );
        }
    }

    private bool AnyHolds(JsonNode? markers) => !Texts(markers).Any() || Texts(markers).Any(Holds);

    private bool Holds(string? marker) =>
        marker is null
        || RequirementLine.Parsing(marker, file.Locate(), Marker.Parse).Evaluate(_environment);

    private UserRequirement Pin(JsonNode package, JsonNode? archive)
    {
        var (name, version) = (package.Text("name"), package.Text("version"));
        var location = file.Locate($"name = \"{name}\"\n", $"name = \"{name}\"");
        var requirement = RequirementLine.Parsing(
            version is null ? $"{name}" : $"{name}=={version}",
            location,
            Requirement.Parse
        );

        // uv gives the files of a local index as paths from that index.
        var folder = Address.Parse(package.Member("source").Text("registry") ?? ".", file.Folder)
            is { IsFile: true } local
            ? local.LocalPath
            : file.Folder;
        Uri? UrlOf(JsonNode? entry) =>
            (entry.Text("path") ?? entry.Text("url")) is { } address
                ? Address.Parse(address, folder)
                : null;
        PackageFile? Listed(JsonNode? entry) =>
            UrlOf(entry) is { } url
            && PackageFile.Listed(entry.Text("name") ?? Address.FileName(url), url) is { } listed
                ? listed with
                {
                    Hash = HashOf(entry),
                }
                : null;

        return new(requirement, location)
        {
            Files = UrlOf(archive) is { } direct
                ?
                [
                    RequirementLine.DirectFile(requirement.Name, direct, location) with
                    {
                        Hash = HashOf(archive),
                    },
                ]
                :
                [
                    .. package
                        .Member("wheels")
                        .Elements()
                        .Append(package.Member("sdist"))
                        .Select(Listed)
                        .OfType<PackageFile>()
                        .Where(each => each.Package == requirement.Name),
                ],
        };
    }
}
