using System.Buffers;

namespace PyFlink.Core.Resolution.Maven;

/// <summary>Maven coordinates. In a dependency, the version may be a range, or empty until it is managed.</summary>
internal sealed record Artifact(
    string Group,
    string Id,
    string Version,
    string Type = "jar",
    string Classifier = ""
)
{
    private const string Snapshot = "SNAPSHOT";
    private const int MaximumPartLength = 200;

    private static readonly SearchValues<char> IdCharacters = SearchValues.Create(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-."
    );

    private static readonly SearchValues<char> NotInFileNames = SearchValues.Create("/\\:\"<>|?*");

    /// <summary><c>group:artifact</c>.</summary>
    public string Name => $"{Group}:{Id}";

    /// <summary>What two versions of one file have in common. A class path holds each key once.</summary>
    public string Key => $"{Group}:{Id}:{Extension}:{Classifier}";

    public string Extension => IsOnClassPath || Type == "java-source" ? "jar" : Type;

    public bool IsOnClassPath =>
        Type
            is "jar"
                or "bundle"
                or "test-jar"
                or "ejb"
                or "ejb-client"
                or "maven-plugin"
                or "javadoc";

    /// <summary>Such an archive holds its dependencies, so they are not followed.</summary>
    public bool IncludesDependencies => Type is "war" or "ear" or "rar" or "par";

    public bool IsSnapshot => BaseVersion.EndsWith(Snapshot, StringComparison.Ordinal);

    /// <summary>The version that names the folder: <c>1.0-SNAPSHOT</c> for <c>1.0-20240131.120000-7</c>.</summary>
    public string BaseVersion =>
        Version.Split('-')
            is [.. var start, [_, _, _, _, _, _, _, _, '.', _, _, _, _, _, _] time, [_, ..] build]
        && time.Remove(8, 1).All(char.IsAsciiDigit)
        && build.All(char.IsAsciiDigit)
            ? string.Join('-', [.. start, Snapshot])
            : Version;

    public string FileName =>
        $"{Id}-{Version}{(Classifier.Length > 0 ? "-" : "")}{Classifier}.{Extension}";

    /// <summary>The folder of all its versions, from a repository's root.</summary>
    public string Folder => $"{Group.Replace('.', '/')}/{Id}";

    public string RepositoryPath => $"{Folder}/{BaseVersion}/{FileName}";

    /// <summary>Whether the coordinates can be made into a path that stays inside a repository, on every system.</summary>
    public bool IsSafe =>
        IsId(Group)
        && !Group.Split('.').Contains("")
        && IsId(Id)
        && IsPathPart(Id)
        && IsPathPart(Version)
        && IsPathPart(Type)
        && (Classifier.Length == 0 || IsPathPart(Classifier));

    /// <summary>Fills in the classifier that a type implies.</summary>
    public static Artifact Of(
        string group,
        string id,
        string version,
        string type,
        string? classifier
    ) =>
        new(
            group,
            id,
            version,
            type,
            classifier is { Length: > 0 }
                ? classifier
                : type switch
                {
                    "test-jar" => "tests",
                    "ejb-client" => "client",
                    "java-source" => "sources",
                    "javadoc" => "javadoc",
                    _ => "",
                }
        );

    /// <summary>Reads <c>group:artifact[[:type[:classifier]]:version]</c>, which is also what <see cref="ToString"/> writes.</summary>
    public static Artifact Parse(string text, Location? location = null) =>
        text.Split(':', StringSplitOptions.TrimEntries) switch
        {
            [var group, var id] => new Artifact(group, id, ""),
            [var group, var id, var version] => new(group, id, version),
            [var group, var id, var type, var version] => Of(group, id, version, type, null),
            [var group, var id, var type, var classifier, var version] => Of(
                group,
                id,
                version,
                type,
                classifier
            ),
            _ => null,
        }
            is { } artifact
        && (artifact with { Version = "0" }).IsSafe
            ? artifact
            : throw Problems.InvalidCoordinates.Exception(
                location,
                $"'{text}' is not Maven coordinates.",
                "Write group:artifact or group:artifact:version, as in org.postgresql:postgresql:42.7.4."
            );

    public static bool IsId(string text) =>
        text.Length is > 0 and <= MaximumPartLength
        && !text.AsSpan().ContainsAnyExcept(IdCharacters);

    /// <summary>The POM that all of a version's files share.</summary>
    public Artifact Pom() => new(Group, Id, Version, "pom");

    public override string ToString() =>
        (Type, Classifier) switch
        {
            ("jar", "") => $"{Name}:{Version}",
            (_, "") => $"{Name}:{Type}:{Version}",
            _ => $"{Name}:{Type}:{Classifier}:{Version}",
        };

    private static bool IsPathPart(string text) =>
        text.Length <= MaximumPartLength
        && text.Trim('.', ' ').Length > 0
        && !text.AsSpan().ContainsAny(NotInFileNames)
        && !text.Any(char.IsControl);
}
