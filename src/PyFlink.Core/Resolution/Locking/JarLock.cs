using System.Text.Json.Nodes;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Resolution.Maven;
using PyFlink.Core.Resolution.Maven.Poms;

namespace PyFlink.Core.Resolution.Locking;

/// <summary>
/// The lock file's <c>maven</c> section. It names no repository: the hashes say which files are meant, wherever they come from.
/// </summary>
/// <param name="Requested">All that the resolution depends on, as lines that read well in a diff.</param>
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

        var pins = section["pins"] is JsonObject pinned
            ? pinned.ToDictionary(
                pin => pin.Key,
                pin => pin.Value.Text() ?? throw file.Damaged($"the pin '{pin.Key}' is not a text")
            )
            : [];
        var artifacts = section["artifacts"] is JsonArray entries
            ? entries.Select(entry => ReadArtifact(entry.Text("name") ?? "", entry, file)).ToList()
            : throw file.Damaged("its maven section has no artifacts");
        var keys = artifacts.Select(each => each.Artifact.Key).ToHashSet();
        return
            keys.Count == artifacts.Count
            && artifacts.TrueForAll(each => each.Needs.All(keys.Contains))
            ? new(Texts(section["requested"]), new(artifacts, pins))
            : throw file.Damaged("an artifact is listed twice, or is needed but not listed");
    }

    /// <summary>What differs from the request, as a clause, or null when the lock is current.</summary>
    public string? Difference(List<string> requested, MavenRequest request) =>
        requested.Except(Requested).FirstOrDefault() is { } added ? $"it lacks '{added}'"
        : Requested.Except(requested).FirstOrDefault() is { } removed
            ? $"the project no longer has '{removed}'"
        : !Requested.SequenceEqual(requested) ? "the Maven items are in another order"
        : request.References.FirstOrDefault(reference =>
            !Resolution.Artifacts.Any(each => each.NamedAs.Contains(reference.Artifact.Key))
        )
            is { } lost
            ? $"it lists no artifact for {lost.Artifact.Name}"
        : null;

    /// <summary>
    /// Gives each artifact the hash that it has here, so that a file cannot change unnoticed while another reference does.
    /// </summary>
    public ResolvedGraph KeepHashes(ResolvedGraph fresh)
    {
        var hashes = Resolution.Artifacts.ToDictionary(
            each => $"{each.Artifact.Key}:{each.Artifact.Version}",
            each => each.Sha256
        );
        return fresh with
        {
            Artifacts =
            [
                .. fresh.Artifacts.Select(each =>
                    each with
                    {
                        Sha256 = hashes.GetValueOrDefault(
                            $"{each.Artifact.Key}:{each.Artifact.Version}"
                        ),
                    }
                ),
            ],
        };
    }

    public JsonObject ToJson()
    {
        // An array, since this is the class path's order, and formatters sort the members of an object.
        var artifacts = Resolution
            .Artifacts.Select(each =>
                WithoutEmpty(
                    new()
                    {
                        ["name"] = each.Artifact.ToString(),
                        ["scope"] = each.Scope,
                        ["sha256"] = each.Sha256,
                        ["direct"] = each.NamedAs.Select(ShortKey).ToJsonArray(),
                        ["needs"] = each.Needs.Select(ShortKey).ToJsonArray(),
                    }
                )
            )
            .ToJsonArray();

        var pins = new JsonObject();
        foreach (var key in Resolution.Pins.Keys.Order(StringComparer.Ordinal))
        {
            pins[key] = Resolution.Pins[key];
        }

        return WithoutEmpty(
            new()
            {
                ["requested"] = Requested.ToJsonArray(),
                ["pins"] = pins,
                ["artifacts"] = artifacts,
            }
        );
    }

    private static string Describe(Dependency entry) =>
        entry.IsBom ? $"bom {entry.Artifact.Name}:{entry.Version}" : Describe("version", entry);

    private static string Describe(string kind, Dependency dependency) =>
        $"{kind} {dependency.Artifact.ToString().TrimEnd(':')}{(dependency.Scope is null ? "" : " as " + dependency.Scope)}"
        + (
            dependency.Exclusions.Count == 0
                ? ""
                : " without " + string.Join(' ', dependency.Exclusions)
        );

    private static ResolvedArtifact ReadArtifact(string coordinates, JsonNode? entry, LockFile file)
    {
        var sha256 = entry.Member("sha256");
        try
        {
            var resolved = new ResolvedArtifact(
                Artifact.Parse(coordinates),
                entry.Text("scope") ?? ""
            )
            {
                Sha256 = Checksum.Of("sha256", sha256.Text())?.Hex,
                NamedAs = Texts(entry.Member("direct")).ConvertAll(LongKey),
                Needs = Texts(entry.Member("needs")).ConvertAll(LongKey),
            };
            if (
                resolved.Artifact.IsSafe
                && resolved.Scope.Length > 0
                && (
                    resolved.Sha256 is not null
                    || (sha256 is null && !resolved.IsOnRuntimeClassPath)
                )
            )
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
        foreach (
            var name in members
                .Where(member =>
                    member.Value is null or JsonArray { Count: 0 } or JsonObject { Count: 0 }
                )
                .Select(member => member.Key)
                .ToList()
        )
        {
            members.Remove(name);
        }

        return members;
    }
}
