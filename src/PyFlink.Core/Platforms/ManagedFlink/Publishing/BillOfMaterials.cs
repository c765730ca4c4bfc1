using System.Text.Json.Nodes;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Platforms.ManagedFlink.Publishing;

/// <summary>
/// What the zip holds of other people's code, as CycloneDX 1.5. It has no time stamp, so the same
/// zip gives the same bytes.
/// </summary>
internal static class BillOfMaterials
{
    public static JsonObject Of(BuildContext context, ApplicationSettings settings, CodeObject code)
    {
        var project = context.Project;
        var components = Components(project, context.OpenCache())
            .DistinctBy(component => component.Text("bom-ref"))
            .OrderBy(component => component.Text("bom-ref"), StringComparer.Ordinal);
        var tool = new JsonObject
        {
            ["type"] = "application",
            ["name"] = Product.Name,
            ["version"] = Product.Version,
        };
        return new()
        {
            ["bomFormat"] = "CycloneDX",
            ["specVersion"] = "1.5",
            ["serialNumber"] = SerialNumber(code.Sha256),
            ["version"] = 1,
            ["metadata"] = new JsonObject
            {
                ["tools"] = new JsonObject { ["components"] = new JsonArray(tool) },
                ["component"] = new JsonObject
                {
                    ["type"] = "application",
                    ["bom-ref"] = code.FileName,
                    ["name"] = settings.Name,
                    ["version"] = project[DotnetProperties.Version].Text,
                    ["hashes"] = Hashes(code.Sha256),
                }.WithoutEmpty(),
            },
            ["components"] = components.ToJsonArray(),
        };
    }

    private static IEnumerable<JsonObject> Components(Project project, FileCache cache)
    {
        string Hash(string? known, string path) => known ?? cache.Sha256Of(project.FullPath(path));

        foreach (var jar in project.Results<ResolvedJar>().Where(jar => jar.Bundled))
        {
            yield return OfJar(jar, Hash(jar.Sha256, jar.Path));
        }

        // A note's own classes are not other people's.
        var local = project.Items(ItemKinds.JarReference);
        foreach (var item in local.Where(item => !item["IsOwnCode"].Flag()))
        {
            // A local jar may state its coordinates as a resolved one does.
            yield return OfJar(ResolvedJar.From(item), Hash(item["Sha256"].Text, item.Include));
        }

        // A Scala note's jar holds no wheel.
        var isJar = project.Results<ScalaNote>() is [_, ..];
        foreach (var wheel in isJar ? [] : project.Results<ResolvedWheel>())
        {
            var purl = $"pkg:pypi/{Escape(wheel.Name)}@{Escape(wheel.Version)}";
            var sha256 = Hash(wheel.Sha256, wheel.Path);
            yield return Component(group: null, wheel.Name, wheel.Version, purl, sha256);
        }
    }

    private static JsonObject OfJar(ResolvedJar jar, string sha256)
    {
        var group = Setting.Clean(jar.GroupId);
        var id = Setting.Clean(jar.ArtifactId);
        var version = Setting.Clean(jar.Version);
        var qualifier = jar.Classifier.Length > 0 ? $"?classifier={Escape(jar.Classifier)}" : "";
        var purl =
            group is null || id is null || version is null
                ? null
                : $"pkg:maven/{Escape(group)}/{Escape(id)}@{Escape(version)}{qualifier}";
        var name = id ?? Path.GetFileName(jar.Path.Replace('\\', '/'));
        return Component(group, name, version, purl, sha256);
    }

    private static JsonObject Component(
        string? group,
        string name,
        string? version,
        string? purl,
        string sha256
    ) =>
        new JsonObject
        {
            ["type"] = "library",
            ["bom-ref"] = purl ?? $"sha256:{sha256}",
            ["group"] = group,
            ["name"] = name,
            ["version"] = version,
            ["hashes"] = Hashes(sha256),
            ["purl"] = purl,
        }.WithoutEmpty();

    private static string Escape(string part) => Uri.EscapeDataString(part);

    private static JsonArray Hashes(string sha256) =>
        new(new JsonObject { ["alg"] = "SHA-256", ["content"] = sha256 });

    /// <summary>A version 8 UUID (RFC 9562) made of the zip's hash.</summary>
    private static string SerialNumber(string hash) =>
        $"urn:uuid:{hash[..8]}-{hash[8..12]}-8{hash[13..16]}-8{hash[17..20]}-{hash[20..32]}";
}
