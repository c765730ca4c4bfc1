using System.Xml.Linq;
using PyFlink.Core.Resolution.Maven;

namespace PyFlink.Testing;

/// <summary>
/// A Maven repository in a folder, built in code. Coordinates are
/// <c>group:artifact[:type[:classifier]]:version</c>.
/// </summary>
internal sealed class TestMavenRepository(string folder)
{
    public string Folder { get; } = Directory.CreateDirectory(folder).FullName;

    /// <summary>A repository beside the project that takes Maven Central's place in it.</summary>
    public static TestMavenRepository For(TestProject project)
    {
        var repository = new TestMavenRepository(project.Root["repository"]);
        project.Add("MavenRepository", "central", ("Url", repository.Folder));
        return repository;
    }

    /// <summary>
    /// A <c>dependencies</c> element. After its coordinates, each may have a scope, <c>optional</c>
    /// and <c>-group:artifact</c>.
    /// </summary>
    public static string Dependencies(params IEnumerable<string> dependencies) =>
        new XElement(
            "dependencies",
            dependencies.Select(text =>
            {
                var words = text.Split(' ');
                var artifact = words[0].Split(':');
                string[] names = artifact.Length switch
                {
                    5 => ["groupId", "artifactId", "type", "classifier", "version"],
                    4 => ["groupId", "artifactId", "type", "version"],
                    _ => ["groupId", "artifactId", "version"],
                };
                var exclusions = words
                    .Where(word => word[0] == '-')
                    .Select(word => word[1..].Split(':'))
                    .ToList();
                return new XElement(
                    "dependency",
                    names
                        .Zip(artifact)
                        .Where(part => part.Second.Length > 0)
                        .Select(part => new XElement(part.First, part.Second)),
                    words
                        .Skip(1)
                        .Where(word => word[0] != '-')
                        .Select(word =>
                            word == "optional"
                                ? new XElement(word, true)
                                : new XElement("scope", word)
                        ),
                    exclusions.Count == 0
                        ? null
                        : new XElement(
                            "exclusions",
                            exclusions.Select(each => new XElement(
                                "exclusion",
                                new XElement("groupId", each[0]),
                                new XElement("artifactId", each[1])
                            ))
                        )
                );
            })
        ).ToString();

    public static string Management(params IEnumerable<string> entries) =>
        $"<dependencyManagement>{Dependencies(entries)}</dependencyManagement>";

    public static string Parent(string coordinates) =>
        $"<parent>{Coordinates(coordinates)}</parent>";

    /// <summary>The text of a POM. The type in its coordinates is its packaging.</summary>
    public static string Pom(string coordinates, string body = "") =>
        $"<project><modelVersion>4.0.0</modelVersion>{Coordinates(coordinates)}"
        + $"{(Artifact.Parse(coordinates).Type == "pom" ? "<packaging>pom</packaging>" : "")}\n{body}\n</project>";

    /// <summary>
    /// Adds a POM with these <see cref="Dependencies"/>, and a jar that holds one text file.
    /// </summary>
    public TestMavenRepository Add(string coordinates, params string[] dependencies) =>
        AddPom(coordinates, Dependencies(dependencies));

    /// <summary>Adds a POM with these dependencies, and this jar.</summary>
    public TestMavenRepository AddJar(string coordinates, byte[] jar, params string[] dependencies)
    {
        Add(coordinates, dependencies).Write(Artifact.Parse(coordinates).RepositoryPath, jar);
        return this;
    }

    /// <summary>
    /// Adds a POM with this XML after its coordinates and, unless the type is pom, a jar that holds
    /// one text file.
    /// </summary>
    public TestMavenRepository AddPom(string coordinates, string body)
    {
        var artifact = Artifact.Parse(coordinates);
        Write(artifact.Pom().RepositoryPath, Pom(coordinates, body));
        var versions = new DirectoryInfo(Path.Combine(Folder, artifact.Folder))
            .GetDirectories()
            .Select(each => each.Name)
            .Order(StringComparer.Ordinal);
        Write(
            $"{artifact.Folder}/maven-metadata.xml",
            new XElement(
                "metadata",
                new XElement(
                    "versioning",
                    new XElement("versions", versions.Select(each => new XElement("version", each)))
                )
            ).ToString()
        );
        return artifact.Type == "pom" ? this : AddFile(coordinates);
    }

    /// <summary>Adds a jar that holds one text file, and no POM.</summary>
    public TestMavenRepository AddFile(string coordinates)
    {
        var artifact = Artifact.Parse(coordinates);
        Write(
            artifact.RepositoryPath,
            TestZip.Of(($"{artifact.Id}{artifact.Classifier}.txt", coordinates))
        );
        return this;
    }

    public string PathOf(string coordinates) =>
        Path.GetFullPath(Artifact.Parse(coordinates).RepositoryPath, Folder);

    public void Write(string relativePath, string text) =>
        Write(relativePath, System.Text.Encoding.UTF8.GetBytes(text));

    public void Write(string relativePath, byte[] content)
    {
        var path = Path.Combine(Folder, relativePath);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, content);
    }

    private static string Coordinates(string coordinates)
    {
        var artifact = Artifact.Parse(coordinates);
        return $"<groupId>{artifact.Group}</groupId><artifactId>{artifact.Id}</artifactId><version>{artifact.Version}</version>";
    }
}
