using System.Xml.Linq;
using PyFlink.Core.Foundation.Downloads;

namespace PyFlink.Core.Tests.Resolution.Maven;

/// <summary>
/// Asks the installed mvn for runtime class paths, of many projects in one run, with folders as its
/// only repositories.
/// </summary>
internal static class InstalledMaven
{
    /// <param name="projects">Each is the XML of a POM after its coordinates.</param>
    /// <returns>
    /// For each project its jars' paths from the repository's root, or null where Maven fails.
    /// </returns>
    public static async Task<List<List<string>?>> ClassPathsAsync(
        string repository,
        IReadOnlyList<string> projects
    )
    {
        using var folder = new TempFolder();
        var names = projects.Select((_, index) => $"p{index}").ToList();
        foreach (var (name, body) in names.Zip(projects))
        {
            folder.Write($"{name}/pom.xml", TestMavenRepository.Pom($"judged:{name}:1", body));
        }

        folder.Write(
            "pom.xml",
            TestMavenRepository.Pom(
                "judged:all:pom:1",
                new XElement(
                    "modules",
                    names.Select(name => new XElement("module", name))
                ).ToString()
            )
        );
        var settings = folder.Write(
            "settings.xml",
            $"""
            <settings>
              <localRepository>{folder["local"]}</localRepository>
              <mirrors><mirror>
                <id>judged</id><mirrorOf>*,!plugins</mirrorOf><url>{Address.OfPath(
                repository
            ).AbsoluteUri}</url>
              </mirror></mirrors>
              <profiles><profile><id>plugins</id><pluginRepositories><pluginRepository>
                <id>plugins</id><url>{Address.OfPath(
                RealInputs.Workload("repository")
            ).AbsoluteUri}</url>
              </pluginRepository></pluginRepositories></profile></profiles>
              <activeProfiles><activeProfile>plugins</activeProfile></activeProfiles>
            </settings>
            """
        );
        var maven = Judges.Command(
            "mvn",
            "-B",
            "-q",
            "--fail-never",
            "-s",
            settings,
            "-gs",
            settings,
            "-DincludeScope=runtime",
            "-Dmdep.outputFile=classpath.txt",
            "org.apache.maven.plugins:maven-dependency-plugin:3.5.0:build-classpath"
        );
        var output = await (maven with { WorkingFolder = folder.Path }).SucceedAsync();
        Assert.True(File.Exists(folder["classpath.txt"]), output);
        return names.ConvertAll(name =>
            File.Exists(folder[$"{name}/classpath.txt"])
                ? folder
                    .Read($"{name}/classpath.txt")
                    .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
                    .Select(path => Path.GetRelativePath(folder["local"], path).Replace('\\', '/'))
                    .ToList()
                : null
        );
    }
}
