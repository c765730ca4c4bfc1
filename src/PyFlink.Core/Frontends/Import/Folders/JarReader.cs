using System.Text.RegularExpressions;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Resolution.Maven;

namespace PyFlink.Core.Frontends.Import.Folders;

/// <summary>Tells which artifact a committed jar is.</summary>
internal static partial class JarReader
{
    /// <summary>A company's own jar has coordinates too, but no repository serves them.</summary>
    private static readonly string[] PublicGroups = DataTable.Words(
        "org.apache. software.amazon. com.amazonaws. com.fasterxml. com.google. com.ververica."
    );

    public static void Read(Survey survey, string file, Evidence evidence)
    {
        var entries = survey.Read(file, EntriesOf);
        var artifact = Named(Path.GetFileName(file));
        if (entries is not null && artifact.Group is "" && IsRelease(artifact.Version))
        {
            artifact = artifact with { Group = GroupIn(entries, artifact.Id) };
        }

        var jar = new FoundJar(artifact) { Entries = entries };
        evidence.Jars.Add(new(jar, file, new(survey.FullPath(file))));
    }

    /// <summary>What a file's name says. Only a JDBC driver's and Kafka's imply a group.</summary>
    public static Artifact Named(string fileName)
    {
        var name = NameAndVersion().Match(fileName);
        if (!name.Success)
        {
            return new("", Path.GetFileNameWithoutExtension(fileName), "");
        }

        var id = name.Groups[1].Value;
        var version = name.Groups[2].Value;
        var drivers = DataTable.Read("jdbc-drivers.tsv").Select(row => row["artifact"]);
        var known = drivers
            .Concat(["mysql:mysql-connector-java", "org.apache.kafka:kafka-clients"])
            .Select(each => each.Split(':'))
            .FirstOrDefault(parts => parts[1] == id && IsRelease(version));
        return new(known?[0] ?? "", id, version);
    }

    /// <summary>Not a snapshot, a classifier or somebody's patch.</summary>
    private static bool IsRelease(string version) =>
        version.Length > 0 && version.Split('-').All(part => part is [>= '0' and <= '9', ..]);

    private static List<string> EntriesOf(string path)
    {
        using var zip = ZipReader.Open(path);
        return [.. zip.Entries.Select(entry => entry.Name)];
    }

    /// <summary>A shaded jar has many a <c>pom.properties</c>. Its own has its name.</summary>
    private static string GroupIn(List<string> entries, string id)
    {
        foreach (var parts in entries.Select(entry => entry.Split('/')))
        {
            if (parts is ["META-INF", "maven", var group, var name, "pom.properties"] && name == id)
            {
                return PublicGroups.Any(start => Survey.IsIn(group + ".", start)) ? group : "";
            }
        }

        return "";
    }

    /// <summary>A version has three parts, since an artifact's own name may end in 1.20.</summary>
    [GeneratedRegex(@"^([\w.-]+?)-([0-9]+\.[0-9]+\.[0-9][\w.-]*)\.jar$")]
    private static partial Regex NameAndVersion();
}
