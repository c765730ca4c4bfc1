using System.Text.RegularExpressions;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Resolution.Connectors;
using PyFlink.Core.Resolution.Maven;

namespace PyFlink.Core.Frontends.Import;

/// <summary>The <c>FlinkConnector</c> that an artifact stands for.</summary>
/// <param name="Version">Null when the artifact is for another Flink, or is the usual one.</param>
/// <param name="IsOtherJar">Whether it trades a sound plain jar for the SQL one, or back.</param>
internal sealed partial record KnownConnector(string Name, string? Version, bool IsOtherJar)
{
    public static KnownConnector? Of(Artifact artifact, Engine engine)
    {
        var fits = RuntimeChoice.BuiltFor(artifact) == engine.Number;
        var isPatched = artifact.Version.Any(char.IsLetter) || artifact.Classifier is not "";
        var version = fits ? artifact.Version : null;
        var stem = Stem(artifact.Id);

        // The others are parts of one of these, or add to it.
        var whole = Connector.All().Where(each => each.Identifiers is not [] && !isPatched);
        foreach (var connector in whole)
        {
            if (connector.ReleaseFor(engine, version)?.Artifacts[0] is not { } main)
            {
                continue;
            }

            var isRenamed = !fits && stem == "flink-connector-" + connector.Name;
            var isSameOwner = artifact.Group is "" || artifact.Group == main.Group;
            if (isSameOwner && (stem == Stem(main.Id) || isRenamed))
            {
                var isUsual = version == connector.ReleaseFor(engine)!.Artifacts[0].Version;
                return new(
                    connector.Name,
                    isUsual ? null : version,
                    fits && main.Id != artifact.Id
                );
            }
        }

        return null;
    }

    public void AddTo(ProjectFile project) =>
        project.Add(ItemKinds.FlinkConnector, Name, ("Version", Version));

    private static string Stem(string id) => Variant().Replace(id, "");

    /// <summary>The SQL jar, and the versions of Scala and Flink.</summary>
    [GeneratedRegex(@"sql-|[-_]?[12]\.[0-9]+")]
    private static partial Regex Variant();
}
