using System.Text;

namespace PyFlink.Core.Engines.Flink.Applications;

/// <summary>An artifact that went into the jar.</summary>
/// <param name="Group">Empty when only a file's name tells of it.</param>
internal sealed record JarArtifact(string Group, string Id, string Version, Location Location)
{
    public override string ToString() =>
        Group.Length == 0 ? $"{Id}-{Version}.jar" : $"{Group}:{Id}:{Version}";

    /// <summary>
    /// What the build resolved. Of other jars, what their file names say, and the Flink artifacts whose <c>pom.properties</c> they hold.
    /// </summary>
    public static List<JarArtifact> ReadAll(ClassPath classPath)
    {
        var artifacts = new List<JarArtifact?>();
        foreach (var jar in classPath.Jars)
        {
            artifacts.AddRange(
                jar.Report?.Inputs.Select(input =>
                    input.Resolved is { } resolved
                        ? new(
                            resolved.GroupId,
                            resolved.ArtifactId,
                            resolved.Version,
                            input.Location
                        )
                        : OfFileName(input.Path, input.Location)
                )
                    ?? [OfFileName(jar.File.Name, new(jar.Reader.Path))]
            );
        }

        foreach (
            var file in classPath.MetaInf.FindAll(file =>
                file.Entry.Name.EndsWith("/pom.properties", StringComparison.Ordinal)
            )
        )
        {
            if (
                file.Entry.Name.Split('/') is [_, "maven", var group, var id, _]
                && id.Contains("flink", StringComparison.Ordinal)
                && file.Jar.Report?.OriginOf(file.Entry)?.IsResolved != true
                && Array.Find(TextFile.Lines(Encoding.UTF8.GetString(file.Read())), line =>
                    line.StartsWith("version=", StringComparison.Ordinal)
                )
                    is { } line
            )
            {
                artifacts.Add(new(group, id, line["version=".Length..].Trim(), file.Location));
            }
        }

        return [.. artifacts.OfType<JarArtifact>()];
    }

    /// <summary>
    /// The version starts at the first dash before a number of three parts, since an artifact's own name may end in 1.20.
    /// </summary>
    private static JarArtifact? OfFileName(string path, Location location)
    {
        var parts = Path.GetFileNameWithoutExtension(path).Split('-');
        var first = Array.FindIndex(parts, part =>
            part is [>= '0' and <= '9', ..] && part.Count('.') >= 2
        );
        return first > 0
            ? new("", string.Join('-', parts[..first]), string.Join('-', parts[first..]), location)
            : null;
    }
}
