using System.Text;
using PyFlink.Core.Analysis.Bundles;
using PyFlink.Core.Packaging.Shading;

namespace PyFlink.Core.Engines.Flink.Applications;

/// <summary>An artifact that went into the jar.</summary>
/// <param name="Group">Empty when only a file's name tells of it.</param>
internal sealed record JarArtifact(string Group, string Id, string Version, Location Location)
{
    public override string ToString() =>
        Group.Length == 0 ? $"{Id}-{Version}.jar" : $"{Group}:{Id}:{Version}";

    /// <summary>
    /// What the build resolved. Of other jars, what their file names say, and the Flink artifacts
    /// whose <c>pom.properties</c> they hold.
    /// </summary>
    public static List<JarArtifact> ReadAll(ClassPath classPath)
    {
        var artifacts = classPath.Jars.SelectMany(OfJar).Concat(classPath.MetaInf.Select(OfPom));
        return [.. artifacts.OfType<JarArtifact>()];
    }

    private static IEnumerable<JarArtifact?> OfJar(LoadedJar jar) =>
        jar.Report?.Inputs.Select(OfInput) ?? [OfFileName(jar.File.Name, new(jar.Reader.Path))];

    private static JarArtifact? OfInput(ShadeInput input) =>
        input.Resolved is { } resolved
            ? new(resolved.GroupId, resolved.ArtifactId, resolved.Version, input.Location)
            : OfFileName(input.Path, input.Location);

    private static JarArtifact? OfPom(JarEntry file)
    {
        const string Key = "version=";
        var name = file.Entry.Name;
        var isPom = name.EndsWith("/pom.properties", StringComparison.Ordinal);
        if (!isPom || name.Split('/') is not [_, "maven", var group, var id, _])
        {
            return null;
        }

        var isResolved = file.Jar.Report?.OriginOf(file.Entry)?.IsResolved == true;
        if (isResolved || !id.Contains("flink", StringComparison.Ordinal))
        {
            return null;
        }

        var lines = TextFile.Lines(Encoding.UTF8.GetString(file.Read()));
        var line = Array.Find(lines, each => each.StartsWith(Key, StringComparison.Ordinal));
        return line is null ? null : new(group, id, line[Key.Length..].Trim(), file.Location);
    }

    /// <summary>
    /// The version starts at the first dash before a number of three parts, since an artifact's own
    /// name may end in 1.20.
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
