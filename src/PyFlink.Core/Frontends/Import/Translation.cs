using PyFlink.Core.Resolution.Maven;
using PyFlink.Core.Resolution.Maven.Poms;

namespace PyFlink.Core.Frontends.Import;

/// <summary>A POM on its way to a project in <paramref name="Folder"/>.</summary>
internal sealed record Translation(Pom Pom, ProjectFile Project, string Folder, DiagnosticLog Log)
{
    public const string Requirements = "requirements.txt";

    /// <summary>Whether the whole folder is being imported, with any other POM in it.</summary>
    public bool IsPartOfFolder { get; init; }

    /// <summary>Whether its Java sources are a program that the job does not call.</summary>
    public bool HasUnusedJava { get; init; }

    public bool HasAssembly =>
        Configurations("maven-assembly-plugin")
            .Exists(each =>
                (each["descriptors"] ?? each["descriptor"] ?? each["inlineDescriptors"]) is not null
            );

    public string PomFolder => Path.GetDirectoryName(Pom.Root.Location.File)!;

    public string BuildFolder => FullPath(Pom.Expand("${project.build.directory}"));

    public bool IsBesidePom => ProjectPath(".") == ".";

    public bool HasRequirements => File.Exists(FullPath(Requirements));

    /// <summary>The texts of a list's entries, whatever they are called, as in Maven.</summary>
    public static List<string> Texts(Tag? list)
    {
        if (list is { Children.Count: 0 })
        {
            return SplitAtCommas(list.Text);
        }

        return [.. list?.Children.Select(entry => entry.Text).Where(text => text is not "") ?? []];
    }

    public static List<string> SplitAtCommas(string text) =>
        [.. text.Split(',').Select(part => part.Trim()).Where(part => part is not "")];

    /// <summary>The configuration of each execution of a plugin, or else its own.</summary>
    public List<Tag> Configurations(string plugin)
    {
        var uses = Pom.Plugins().Where(each => each.Value("artifactId") == plugin);
        var owners = uses.SelectMany(use =>
            use.List("executions", "execution").DefaultIfEmpty(use)
        );
        return [.. owners.Select(owner => owner["configuration"]).OfType<Tag>()];
    }

    /// <summary>A path that the POM names, as a full path.</summary>
    public string FullPath(string path) =>
        Path.TrimEndingDirectorySeparator(Path.GetFullPath(path.Replace('\\', '/'), PomFolder));

    /// <summary>A path that the POM names, as the project must write it.</summary>
    public string ProjectPath(string path) =>
        Path.GetRelativePath(Folder, FullPath(path)).Replace('\\', '/');

    public bool IsBuildOutput(string path)
    {
        var slash = Path.DirectorySeparatorChar;
        return (FullPath(path) + slash).StartsWith(BuildFolder + slash, StringComparison.Ordinal);
    }

    public void Lose(Location location, string what, string fix) =>
        Log.Report(Problems.NotImported.At(location, $"Not carried over: {what}.", fix));

    public void Explain(Location location, string cause, string fix) =>
        Log.Report(Problems.ImportedDifferently.At(location, cause, fix));
}
