using System.Text.Json.Nodes;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Resolution.Maven;
using PyFlink.Core.Resolution.Maven.Poms;

namespace PyFlink.Core.Resolution.Locking;

/// <summary>
/// The lock file's <c>maven</c> section. It names no repository: the hashes say which files are
/// meant, wherever they come from.
/// </summary>
/// <param name="Requested">All that the resolution depends on, as lines for a diff.</param>
internal sealed record JarLock(IReadOnlyList<string> Requested, ResolvedGraph Resolution)
{
    public const string Section = "maven";

    public static List<string> Describe(MavenRequest request, Target target) =>
        [
            FormattableString.Invariant($"java {target.JavaVersion} on {target.ArchitectureName}"),
            .. request.Management.Select(Describe),
            .. request.References.Select(reference => Describe("reference", reference)),
        ];

    public static JarLock? Read(LockFile file)
    {
        if (file.Read() is not { } section)
        {
            return null;
        }

        string Pin(KeyValuePair<string, JsonNode?> pin) =>
            pin.Value.Text() ?? throw file.Damaged($"the pin '{pin.Key}' is not a text");

        var pins = (section["pins"] as JsonObject ?? []).ToDictionary(pin => pin.Key, Pin);
        if (section["artifacts"] is not JsonArray entries)
        {
            throw file.Damaged("its maven section has no artifacts");
        }

        var artifacts = entries.Select(entry => ReadArtifact(entry, file)).ToList();
        var keys = artifacts.Select(each => each.Artifact.Key).ToHashSet();
        var isClosed = artifacts.TrueForAll(each => each.Needs.All(keys.Contains));
        if (keys.Count != artifacts.Count || !isClosed)
        {
            throw file.Damaged("an artifact is listed twice, or is needed but not listed");
        }

        return new(Texts(section["requested"]), new(artifacts, pins));
    }

    /// <summary>What differs from the request, as a clause, or null when nothing does.</summary>
    public string? Difference(List<string> requested, MavenRequest request)
    {
        if (requested.Except(Requested).FirstOrDefault() is { } added)
        {
            return $"it lacks '{added}'";
        }

        if (Requested.Except(requested).FirstOrDefault() is { } removed)
        {
            return $"the project no longer has '{removed}'";
        }

        if (!Requested.SequenceEqual(requested))
        {
            return "the Maven items are in another order";
        }

        var named = Resolution.Artifacts.SelectMany(each => each.NamedAs).ToHashSet();
        var lost = request.References.FirstOrDefault(each => !named.Contains(each.Artifact.Key));
        return lost is null ? null : $"it lists no artifact for {lost.Artifact.Name}";
    }

    /// <summary>Keeps the locked hashes, so that no file can change unnoticed.</summary>
    public ResolvedGraph KeepHashes(ResolvedGraph fresh)
    {
        static string FileOf(ResolvedArtifact each) =>
            $"{each.Artifact.Key}:{each.Artifact.Version}";

        var hashes = Resolution.Artifacts.ToDictionary(FileOf, each => each.Sha256);
        var hashed = fresh.Artifacts.Select(each =>
            each with
            {
                Sha256 = hashes.GetValueOrDefault(FileOf(each)),
            }
        );
        return fresh with { Artifacts = [.. hashed] };
    }

    public JsonObject ToJson()
    {
        var pins = new JsonObject();
        foreach (var key in Resolution.Pins.Keys.Order(StringComparer.Ordinal))
        {
            pins[key] = Resolution.Pins[key];
        }

        // An array, since this is the class path's order, and formatters sort an object's members.
        var artifacts = Resolution.Artifacts.Select(WriteArtifact).ToJsonArray();
        var section = new JsonObject
        {
            ["requested"] = Requested.ToJsonArray(),
            ["pins"] = pins,
            ["artifacts"] = artifacts,
        };
        return WithoutEmpty(section);
    }

    private static JsonObject WriteArtifact(ResolvedArtifact resolved) =>
        WithoutEmpty(
            new()
            {
                ["name"] = resolved.Artifact.ToString(),
                ["scope"] = resolved.Scope,
                ["sha256"] = resolved.Sha256,
                ["direct"] = resolved.NamedAs.Select(ShortKey).ToJsonArray(),
                ["needs"] = resolved.Needs.Select(ShortKey).ToJsonArray(),
            }
        );

    private static string Describe(Dependency entry) =>
        entry.IsBom ? $"bom {entry.Artifact.Name}:{entry.Version}" : Describe("version", entry);

    private static string Describe(string kind, Dependency dependency)
    {
        var scope = dependency.Scope is null ? "" : " as " + dependency.Scope;
        var exclusions = string.Join(' ', dependency.Exclusions);
        var without = exclusions.Length == 0 ? "" : " without " + exclusions;
        return $"{kind} {dependency.Artifact.ToString().TrimEnd(':')}{scope}{without}";
    }

    private static ResolvedArtifact ReadArtifact(JsonNode? entry, LockFile file)
    {
        var coordinates = entry.Text("name") ?? "";
        var scope = entry.Text("scope") ?? "";
        var sha256 = entry.Member("sha256");
        try
        {
            var resolved = new ResolvedArtifact(Artifact.Parse(coordinates), scope)
            {
                Sha256 = Checksum.Of("sha256", sha256.Text())?.Hex,
                NamedAs = Texts(entry.Member("direct")).ConvertAll(LongKey),
                Needs = Texts(entry.Member("needs")).ConvertAll(LongKey),
            };
            var needsHash = sha256 is not null || resolved.IsOnRuntimeClassPath;
            var lacksHash = needsHash && resolved.Sha256 is null;
            if (resolved.Artifact.IsSafe && scope.Length > 0 && !lacksHash)
            {
                return resolved;
            }
        }
        catch (DiagnosticException exception) when (exception.Is(Problems.InvalidCoordinates))
        {
            // The fault is the lock file's, as below.
        }

        throw file.Damaged($"'{coordinates}' lacks valid coordinates, a scope or a SHA-256 hash");
    }

    private static List<string> Texts(JsonNode? array) =>
        [.. array.Elements().Select(element => element.Text() ?? "")];

    private static string ShortKey(string key) =>
        key.EndsWith(":jar:", StringComparison.Ordinal) && key.Count(':') == 3
            ? key[..^":jar:".Length]
            : key;

    private static string LongKey(string key) => key.Count(':') == 1 ? key + ":jar:" : key;

    private static JsonObject WithoutEmpty(JsonObject members)
    {
        foreach (var name in members.Select(member => member.Key).ToList())
        {
            if (members[name] is null or JsonArray { Count: 0 } or JsonObject { Count: 0 })
            {
                members.Remove(name);
            }
        }

        return members;
    }
}
