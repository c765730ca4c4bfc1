using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace PyFlink.Core.Tests.Packaging.Shading;

/// <summary>
/// The workload's jar, plain and relocated, as one run of Maven makes it and as we make it from the
/// same class path.
/// </summary>
public sealed class ShadedWorkload : IDisposable
{
    public static readonly string[] Relocated =
    [
        "com.google.common",
        "org.apache.lucene",
        "com.fasterxml.jackson",
        "org.h2",
        "org.apache.logging.log4j",
    ];

    private readonly TestProject _project = new();
    private Task? _building;

    internal TempFolder Folder => _project.Root;

    public string Mavens(string variant) => Folder[$"maven/target/{variant}.jar"];

    public string Ours(string variant) => Folder[$"{variant}/pyflink-dependencies.jar"];

    public Task BuildAsync() => _building ??= BuildAsync(RealInputs.Workload("repository"));

    public void Dispose() => _project.Dispose();

    private static string PomWithBothVariants()
    {
        var pom = XElement.Load(RealInputs.Workload("maven/pom.xml"));
        pom.Descendants("plugin")
            .Single(plugin => plugin.Element("artifactId")!.Value == "maven-assembly-plugin")
            .Remove();
        var shade = pom.Descendants("execution").Single();
        XElement Variant(string name, string[] prefixes)
        {
            var execution = new XElement(shade);
            execution.Add(new XElement("id", name));
            execution
                .Element("configuration")!
                .Add(
                    new XElement("outputFile", $"target/{name}.jar"),
                    new XElement(
                        "relocations",
                        prefixes.Select(prefix => new XElement(
                            "relocation",
                            new XElement("pattern", prefix),
                            new XElement("shadedPattern", "shaded." + prefix)
                        ))
                    )
                );
            return execution;
        }

        shade.ReplaceWith(Variant("plain", []), Variant("relocated", Relocated));
        return pom.ToString();
    }

    private async Task BuildAsync(string repository)
    {
        var maven = Judges.Command(
            "mvn",
            "-o",
            "-B",
            $"-Dmaven.repo.local={Folder["repository"]}",
            "-f",
            Folder.Write("maven/pom.xml", PomWithBothVariants()),
            "package"
        );

        // Maven may write to its repository, so it gets one of links.
        foreach (var file in Directory.GetFiles(repository, "*", SearchOption.AllDirectories))
        {
            var link = Folder[Path.Join("repository", Path.GetRelativePath(repository, file))];
            Directory.CreateDirectory(Path.GetDirectoryName(link)!);
            File.CreateSymbolicLink(link, file);
        }

        foreach (
            var jar in Regex
                .Matches(await maven.SucceedAsync(), @"Including (\S+):(\S+):jar:(\S+) in")
                .DistinctBy(match => match.Value)
        )
        {
            var group = jar.Groups[1].Value;
            var artifact = jar.Groups[2].Value;
            var version = jar.Groups[3].Value;
            var folder = $"{repository}/{group.Replace('.', '/')}/{artifact}/{version}";
            _project.Add(
                "ResolvedJar",
                $"{folder}/{artifact}-{version}.jar",
                ("GroupId", group),
                ("ArtifactId", artifact),
                ("Version", version),
                ("Bundled", "true")
            );
        }

        await ShadeAsync("plain");
        Array.ForEach(Relocated, prefix =>
            _project.Add("Relocation", prefix, ("To", "shaded." + prefix))
        );
        await ShadeAsync("relocated");
    }

    private async Task ShadeAsync(string variant)
    {
        await ShadingTest.RunStepsAsync(
            _project.Set("JavaVersion", "17").Set("TargetDir", Folder[variant])
        );
        _project.Log.IsSilent();
    }
}
