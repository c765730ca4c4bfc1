using System.Text.Json.Nodes;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Frontends.Studio;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Platforms.ManagedFlink.Publishing;

/// <summary>
/// What the zip holds of other people's code, as CycloneDX 1.5. It has no time stamp, so the same zip gives the same bytes.
/// </summary>
internal static class BillOfMaterials
{
    public static JsonObject Of(BuildContext context, ApplicationSettings settings, CodeObject code)
    {
        var (project, cache) = (context.Project, FileCache.For(context));
        string Hash(ProjectItem item) => item["Sha256"].Text ?? cache.Sha256Of(project.FullPath(item.Include));

        // A Scala note's jar holds no wheel, and its own classes are not other people's.
        var isJar = project.Items(ScalaCompilation.ItemKind).Count > 0;
        var components = project.Items("ResolvedJar", "JarReference").Concat(isJar ? [] : project.Items("ResolvedWheel"))
            .Where(item => item["Bundled"].Flag(byDefault: true) && !(isJar && item.Include == ScalaCompilation.JarPath(project)))
            .Select(item => Component(item, Hash(item)))
            .DistinctBy(component => component.Text("bom-ref"))
            .OrderBy(component => component.Text("bom-ref"), StringComparer.Ordinal);
        return new()
        {
            ["bomFormat"] = "CycloneDX",
            ["specVersion"] = "1.5",
            ["serialNumber"] = SerialNumber(code.Sha256),
            ["version"] = 1,
            ["metadata"] = new JsonObject
            {
                ["tools"] = new JsonObject
                {
                    ["components"] =
                        new JsonArray(new JsonObject { ["type"] = "application", ["name"] = Product.Name, ["version"] = Product.Version }),
                },
                ["component"] = new JsonObject
                {
                    ["type"] = "application",
                    ["bom-ref"] = code.FileName,
                    ["name"] = settings.Name,
                    ["version"] = project["Version"].Text,
                    ["hashes"] = Hashes(code.Sha256),
                }.WithoutEmpty(),
            },
            ["components"] = components.ToJsonArray(),
        };
    }

    private static JsonObject Component(ProjectItem item, string sha256)
    {
        var fileName = Path.GetFileName(item.Include.Replace('\\', '/'));
        var (group, name, version) = (item["GroupId"].Text, item["ArtifactId"].Text ?? item["Name"].Text, item["Version"].Text);
        var purl = (item.Kind, group, name, version) switch
        {
            ("ResolvedWheel", _, not null, not null) => $"pkg:pypi/{Escape(name)}@{Escape(version)}",
            (_, not null, not null, not null) => $"pkg:maven/{Escape(group)}/{Escape(name)}@{Escape(version)}"
                + (item["Classifier"].Text is { } classifier ? $"?classifier={Escape(classifier)}" : ""),
            _ => null,
        };
        return new JsonObject
        {
            ["type"] = "library",
            ["bom-ref"] = purl ?? $"sha256:{sha256}",
            ["group"] = group,
            ["name"] = name ?? fileName,
            ["version"] = version,
            ["hashes"] = Hashes(sha256),
            ["purl"] = purl,
        }.WithoutEmpty();
    }

    private static string Escape(string part) => Uri.EscapeDataString(part);

    private static JsonArray Hashes(string sha256) => new(new JsonObject { ["alg"] = "SHA-256", ["content"] = sha256 });

    /// <summary>A version 8 UUID (RFC 9562) made of the zip's hash.</summary>
    private static string SerialNumber(string hash) => $"urn:uuid:{hash[..8]}-{hash[8..12]}-8{hash[13..16]}-8{hash[17..20]}-{hash[20..32]}";
}
