namespace PyFlink.Core.Resolution.Maven;

/// <summary>
/// A pattern of artifacts in maven-shade's syntax: <c>group</c>, <c>group:artifact</c>,
/// <c>group:artifact:classifier</c> or <c>group:artifact:type:classifier</c>. Each part may hold
/// <c>*</c> and <c>?</c>, and a part that is left off matches anything.
/// </summary>
internal sealed record ArtifactPattern(
    string Group,
    string Artifact,
    string Type,
    string Classifier
)
{
    /// <param name="location">Where the user wrote it.</param>
    public static ArtifactPattern Parse(string text, Location? location = null)
    {
        var parts = text.Split(':', StringSplitOptions.TrimEntries);
        var artifact = parts.Length > 1 ? parts[1] : "*";
        if (parts.Length > 4 || parts[0].Length == 0 || artifact.Length == 0)
        {
            throw Problems.InvalidSetting.Exception(
                location,
                $"'{text}' is not a pattern of artifacts.",
                "Write group:artifact, group:artifact:classifier or "
                    + "group:artifact:type:classifier. Each part may hold * and ?."
            );
        }

        var type = parts.Length > 3 ? parts[2] : "*";
        var classifier = parts.Length > 2 ? parts[^1] : "*";
        return new(parts[0], artifact, type, classifier);
    }

    public bool Matches(
        string group,
        string artifact,
        string type = "jar",
        string classifier = ""
    ) =>
        Wildcard.IsMatch(Group, group)
        && Wildcard.IsMatch(Artifact, artifact)
        && Wildcard.IsMatch(Type, type)
        && Wildcard.IsMatch(Classifier, classifier);

    public override string ToString() =>
        (Type, Classifier) switch
        {
            ("*", "*") => $"{Group}:{Artifact}",
            ("*", _) => $"{Group}:{Artifact}:{Classifier}",
            _ => $"{Group}:{Artifact}:{Type}:{Classifier}",
        };
}
