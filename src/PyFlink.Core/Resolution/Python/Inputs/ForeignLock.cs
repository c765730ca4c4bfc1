using System.Text.Json.Nodes;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>
/// Adds another tool's lock file to a request, as pins with their files and hashes. They are still
/// resolved, because that tool knew neither the runtime's packages nor the target's glibc.
/// </summary>
internal abstract class ForeignLock(PythonRequest request, TomlFile file)
{
    protected PythonRequest Request => request;

    protected TomlFile Toml => file;

    protected MarkerEnvironment Environment { get; set; } = request.Environment;

    protected static Checksum? HashOf(JsonNode? entry) =>
        PackageFile.BestHash(algorithm => entry.Member("hashes").Text(algorithm))
        ?? PackageFile.HashIn(entry.Text("hash")?.Replace(':', '=') ?? "");

    protected void Add(UserRequirement pin, bool isConstraint)
    {
        if (pin.Files.Count == 0)
        {
            throw Problems.UnsupportedRequirement.Exception(
                pin.Location,
                $"{pin.Name} is locked to a folder or a repository, "
                    + "not to a wheel or a source archive.",
                "Make a wheel of it with `pip wheel --no-deps`, and depend on that file."
            );
        }

        request.Add(pin with { IsConstraint = isConstraint });
    }

    protected void CheckFit(string versionKey, string environmentsKey)
    {
        var version = file.Root.Text(versionKey);
        if (version?.Split('.')[0] != "1")
        {
            throw Problems.UnsupportedRequirement.Exception(
                file.Locate(versionKey),
                $"The lock file has format version '{version}', and only 1 is known.",
                "Export it to requirements.txt."
            );
        }

        var python = file.Root.Text("requires-python") ?? "";
        var target = PackageVersion.Parse(Environment["python_full_version"]!)!;
        var fitsPython = SpecifierSet.ParseLeniently(python).Contains(target);
        if (!fitsPython || !AnyHolds(file.Root.Member(environmentsKey)))
        {
            var lockedFor = fitsPython ? "other environments" : $"Python {python}";
            throw Problems.UnsupportedRequirement.Exception(
                file.Locate(fitsPython ? environmentsKey : "requires-python"),
                $"The lock file is for {lockedFor}, not for {request.Target}.",
                "Lock again so that it covers the target."
            );
        }
    }

    protected bool AnyHolds(JsonNode? markers) =>
        !TomlFile.Texts(markers).Any() || TomlFile.Texts(markers).Any(Holds);

    /// <summary>The entries of a list that have no marker, or one that holds.</summary>
    protected IEnumerable<JsonNode> Applicable(JsonNode? list) =>
        list.Elements().Where(entry => entry.Text("marker") is not { } marker || Holds(marker));

    /// <param name="archive">The entry of the one file that it is locked to, if it is.</param>
    protected UserRequirement Pin(JsonNode package, JsonNode? archive)
    {
        var (name, version) = (package.Text("name"), package.Text("version"));
        var location = file.Locate($"name = \"{name}\"\n", $"name = \"{name}\"");
        var text = version is null ? $"{name}" : $"{name}=={version}";
        var pin = new UserRequirement(
            RequirementLine.Parsing(text, location, Requirement.Parse),
            location
        );

        // uv gives the files of a local index as paths from that index.
        var index = Address.Parse(package.Member("source").Text("registry") ?? ".", file.Folder);
        var folder = index is { IsFile: true } ? index.LocalPath : file.Folder;
        if (UrlOf(archive, folder) is { } url)
        {
            var direct = RequirementLine.DirectFile(pin.Name, url, location);
            return pin with { Files = [direct with { Hash = HashOf(archive) }] };
        }

        var entries = package.Member("wheels").Elements().Append(package.Member("sdist"));
        var files = entries.Select(entry => Listed(entry, folder)).OfType<PackageFile>();
        return pin with { Files = [.. files.Where(each => each.Package == pin.Name)] };
    }

    private static Uri? UrlOf(JsonNode? entry, string folder)
    {
        var address = entry.Text("path") ?? entry.Text("url");
        return address is null ? null : Address.Parse(address, folder);
    }

    private static PackageFile? Listed(JsonNode? entry, string folder)
    {
        if (UrlOf(entry, folder) is not { } url)
        {
            return null;
        }

        var listed = PackageFile.Listed(entry.Text("name") ?? Address.FileName(url), url);
        return listed is null ? null : listed with { Hash = HashOf(entry) };
    }

    private bool Holds(string marker) =>
        RequirementLine.Parsing(marker, file.Locate(), Marker.Parse).Evaluate(Environment);
}
