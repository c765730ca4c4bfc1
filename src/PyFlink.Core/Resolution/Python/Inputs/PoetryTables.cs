using System.Text.Json.Nodes;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>Reads [tool.poetry] of a pyproject.toml: its sources and its main group.</summary>
internal sealed class PoetryTables(PythonRequest request, TomlFile file)
{
    private readonly JsonNode? _poetry = file.Root.Member("tool").Member("poetry");

    /// <summary>The versions in poetry.lock, which decide among alternatives.</summary>
    public ILookup<string, PackageVersion>? Locked { get; init; }

    public bool HasDependencies => (_poetry.Member("dependencies") ?? MainGroup) is not null;

    private JsonNode? MainGroup => _poetry.Member("group").Member("main").Member("dependencies");

    /// <summary>A dependency has one entry, or a list of them for different environments.</summary>
    public static IEnumerable<DependencyEntry> Entries(string name, JsonNode? value, Location at)
    {
        IEnumerable<JsonNode?> values = value is JsonArray { Count: > 0 } list
            ? list
            : new[] { value };
        return values.Select(each => new DependencyEntry(name, each, at));
    }

    public static Marker? MarkerOf(DependencyEntry entry)
    {
        var python = entry.Parsing(entry["python"] ?? "*", PoetryConstraint.Parse);
        return entry.MarkerWith([python.ToPythonMarker(), PlatformMarker(entry["platform"])]);
    }

    /// <summary>Those of the main group, without the ones that only an extra installs.</summary>
    private IEnumerable<DependencyEntry> Dependencies()
    {
        JsonNode?[] tables = [_poetry.Member("dependencies"), MainGroup];
        return tables
            .SelectMany(table => DependencyEntry.Table(table, "dependencies", file.Locate()))
            .Where(pair => !pair.Key.Equals("python", StringComparison.OrdinalIgnoreCase))
            .SelectMany(pair =>
                Entries(pair.Key, pair.Value, file.LocateKey("tool.poetry.dependencies", pair.Key))
            )
            .Where(entry => entry["optional"] != bool.TrueString);
    }

    /// <summary>They count also where [project] has the dependencies, as in Poetry 2.</summary>
    public void ReadSources()
    {
        var location = file.Locate("[[tool.poetry.source]]");
        var indexes = new NamedIndexes(request, _poetry.Member("source"), location);
        var shared = indexes.All.Where(source => source.Text("priority") != "explicit");
        foreach (var source in shared.OrderBy(IsSupplemental))
        {
            indexes.Share(source);
        }

        foreach (var entry in Dependencies().Where(Applies))
        {
            indexes.Assign(entry, "source");
        }
    }

    public void ReadDependencies(bool asConstraints)
    {
        foreach (var entry in Dependencies())
        {
            var constraint = entry.Parsing(entry.Versions, PoetryConstraint.Parse);
            var versions = constraint.Choose(Preferred(entry.Name));
            if (entry.Read(request, file.Folder, versions, MarkerOf(entry)) is not { } read)
            {
                continue;
            }

            request.AddListed(read with { IsConstraint = asConstraints });
            if (entry["allow-prereleases"] == bool.TrueString)
            {
                request.Options.Prereleases.Add(entry.Name, request.Options.OnlyFinal);
            }
        }
    }

    private static bool IsSupplemental(JsonNode source) =>
        source.Text("priority") is "supplemental" or "secondary"
        || source.Text("secondary") == bool.TrueString;

    /// <param name="platforms">Such as "linux", "linux || darwin" or "!=win32".</param>
    private static string? PlatformMarker(string? platforms)
    {
        static string Comparison(string text)
        {
            var sign = text.StartsWith('!') ? "!=" : "==";
            return $"sys_platform {sign} '{text.TrimStart('!', '=', ' ')}'";
        }

        static string All(string text) =>
            string.Join(" and ", Scanner.SplitAtCommas(text).Select(Comparison));

        return platforms is null or "*"
            ? null
            : string.Join(" or ", platforms.Replace("||", "|").Split('|').Select(All));
    }

    private bool Applies(DependencyEntry entry) =>
        MarkerOf(entry)?.Evaluate(request.Environment) ?? true;

    private IEnumerable<PackageVersion> Preferred(string name) =>
        Locked?[name]
        ?? request
            .Target.Engine.PythonPackages.Where(package => package.Name == name)
            .Select(package => PackageVersion.Parse(package.Version)!);
}
