using System.Text.Json.Nodes;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>Adds the default category of a Pipfile or a Pipfile.lock to a request.</summary>
internal sealed class PipenvFiles(PythonRequest request, bool asConstraints)
{
    /// <summary>An entry stands for the project itself, as <c>-e .</c> does.</summary>
    private bool _listsItself;

    /// <returns>The requirements files that it defers to.</returns>
    public List<Uri> ReadPipfile(TomlFile file)
    {
        var packages = file.Root.Member("packages");
        if (packages is null && file.Root.Member("dev-packages") is null)
        {
            throw Problems.InvalidRequirement.Exception(
                file.Locate(),
                "The Pipfile has no [packages] table.",
                "List the application's packages under [packages]."
            );
        }

        var indexes = ReadSources(file.Root.Member("source"), file.Locate("[[source]]"));
        foreach (var (name, value) in DependencyEntry.Table(packages, "packages", file.Locate()))
        {
            if (Read(name, value, file.LocateKey("packages", name), indexes) is { } read)
            {
                request.AddListed(read);
            }
        }

        if (file.Root.Member("pipenv").Text("allow_prereleases") == bool.TrueString)
        {
            request.Options.Prereleases.Add(":all:", request.Options.OnlyFinal);
        }

        var pyproject = Path.Combine(file.Folder, PyprojectFile.FileName);
        return _listsItself && Disk.FileExists(pyproject) ? [Address.OfPath(pyproject)] : [];
    }

    /// <summary>
    /// The lock file also lists all that PyFlink requires. So the Pipfile, where there is one, says
    /// what is required, and the lock file only at which versions.
    /// </summary>
    public void ReadLock(string path, Location namedAt)
    {
        var text = TextFile.Read(path, namedAt);
        var root = JsonFile.Parse(text, path);
        var packages =
            root.Member("default") as JsonObject
            ?? throw Problems.InvalidRequirement.Exception(
                new Location(path),
                "The lock file has no \"default\" section.",
                "Run `pipenv lock`."
            );

        var roots = ReadPipfileOf(path);
        var names = packages.Select(pair => PackageName.Normalize(pair.Key)).ToHashSet();
        if (roots?.Find(each => !names.Contains(each.Name)) is { } unlocked)
        {
            throw LockedPin.OutOfDate(unlocked, path, "pipenv lock");
        }

        var onlyLimits = asConstraints || (roots is not null && !_listsItself);
        var indexes = ReadSources(root.Member("_meta").Member("sources"), new(path));
        foreach (var (name, value) in packages)
        {
            var offset = Math.Max(0, text.IndexOf($"\"{name}\": {{", StringComparison.Ordinal));
            var location = new Location(path, text.AsSpan(0, offset).Count('\n') + 1);
            if (Read(name, value, location, indexes) is { } read)
            {
                var hashes = TomlFile.Texts(value.Member("hashes"));
                request.AddListed(LockedPin.Of(read with { IsConstraint = onlyLimits }, hashes));
            }
        }
    }

    private static SpecifierSet ParseVersions(string text) =>
        text switch
        {
            "*" => SpecifierSet.Any,
            [>= '0' and <= '9', ..] => SpecifierSet.Parse("==" + text),
            _ => SpecifierSet.Parse(text),
        };

    private List<UserRequirement>? ReadPipfileOf(string lockPath)
    {
        var path = Path.ChangeExtension(lockPath, null);
        if (!Disk.FileExists(path))
        {
            return null;
        }

        var before = request.Requirements.Count;
        ReadPipfile(new(path, new(lockPath)));
        return [.. request.Requirements.Skip(before)];
    }

    /// <summary>Pipenv asks only the first source, unless a package names another.</summary>
    private NamedIndexes ReadSources(JsonNode? sources, Location location)
    {
        var indexes = new NamedIndexes(request, sources, location);
        if (indexes.All.FirstOrDefault() is { } first)
        {
            indexes.Share(first);
        }

        return indexes;
    }

    private UserRequirement? Read(string name, JsonNode? value, Location at, NamedIndexes indexes)
    {
        var entry = new DependencyEntry(name, value, at);
        if ((entry["path"] ?? entry["file"]) is "." or "./")
        {
            _listsItself = true;
            return null;
        }

        // A marker's variable may be a key: sys_platform = "== 'linux'".
        var keys = (value as JsonObject)?.Select(pair => pair.Key) ?? [];
        var variables = keys.Where(key => key != "extras" && request.Environment[key] is not null);
        var marker = entry.MarkerWith(variables.Select(key => $"{key} {entry[key]}"));
        var versions = entry.Parsing(entry.Versions, ParseVersions);
        if (entry.Read(request, Path.GetDirectoryName(at.File)!, versions, marker) is not { } read)
        {
            return null;
        }

        indexes.Assign(entry, "index");
        return read with { IsConstraint = asConstraints };
    }
}
