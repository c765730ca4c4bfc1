using System.Buffers;

namespace PyFlink.Core.Resolution.Maven;

/// <summary>Maven coordinates. A dependency's version may be a range, or still empty.</summary>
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

    /// <summary>What the versions of a file share. A class path holds each key once.</summary>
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

    /// <summary>The folder's: <c>1.0-SNAPSHOT</c> for <c>1.0-20240131.120000-7</c>.</summary>
    public string BaseVersion
    {
        get
        {
            var parts = Version.Split('-');
            var isTimestamped = parts.Length >= 2 && IsTimestamp(parts[^2]) && IsNumber(parts[^1]);
            return isTimestamped ? string.Join('-', [.. parts[..^2], Snapshot]) : Version;
        }
    }

    public string FileName =>
        $"{Id}-{Version}{(Classifier.Length > 0 ? "-" : "")}{Classifier}.{Extension}";

    /// <summary>The folder of all its versions, from a repository's root.</summary>
    public string Folder => $"{Group.Replace('.', '/')}/{Id}";

    public string RepositoryPath => $"{Folder}/{BaseVersion}/{FileName}";

    /// <summary>Whether its path stays inside a repository, on every system.</summary>
    public bool IsSafe =>
        IsId(Group)
        && !Group.Split('.').Contains("")
        && IsId(Id)
        && IsPathPart(Id)
        && IsPathPart(Version)
        && IsPathPart(Type)
        && (Classifier.Length == 0 || IsPathPart(Classifier));

    public bool IsSafeBesidesVersion => (this with { Version = "0" }).IsSafe;

    /// <summary>Fills in the classifier that a type implies.</summary>
    public static Artifact Of(
        string group,
        string id,
        string version,
        string type,
        string? classifier
    ) => new(group, id, version, type, classifier is [_, ..] ? classifier : ClassifierOf(type));

    /// <summary>Reads <c>group:artifact[[:type[:classifier]]:version]</c>.</summary>
    public static Artifact Parse(string text, Location? location = null)
    {
        var parts = text.Split(':', StringSplitOptions.TrimEntries);
        if (parts.Length is >= 2 and <= 5)
        {
            var version = parts.Length > 2 ? parts[^1] : "";
            var type = parts.Length > 3 ? parts[2] : "jar";
            var classifier = parts.Length > 4 ? parts[3] : null;
            var artifact = Of(parts[0], parts[1], version, type, classifier);
            if (artifact.IsSafeBesidesVersion)
            {
                return artifact;
            }
        }

        throw Problems.InvalidCoordinates.Exception(
            location,
            $"'{text}' is not Maven coordinates.",
            "Write group:artifact or group:artifact:version, "
                + "as in org.postgresql:postgresql:42.7.4."
        );
    }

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

    private static string ClassifierOf(string type) =>
        type switch
        {
            "test-jar" => "tests",
            "ejb-client" => "client",
            "java-source" => "sources",
            "javadoc" => "javadoc",
            _ => "",
        };

    /// <summary><c>yyyyMMdd.HHmmss</c>.</summary>
    private static bool IsTimestamp(string text) =>
        text.Split('.') is [{ Length: 8 } date, { Length: 6 } time] && IsNumber(date + time);

    private static bool IsNumber(string text) => text.Length > 0 && text.All(char.IsAsciiDigit);

    private static bool IsPathPart(string text) =>
        text.Length <= MaximumPartLength
        && text.Trim('.', ' ').Length > 0
        && !text.AsSpan().ContainsAny(NotInFileNames)
        && !text.Any(char.IsControl);
}
