using System.Buffers;
using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Packaging.Shading.Relocating;

/// <summary>
/// One <c>Relocation</c> item. As in maven-shade its pattern is a plain prefix: <c>org.foo</c> also moves <c>org.foobar</c>.
/// </summary>
internal sealed class Relocation
{
    private static readonly SearchValues<char> NotInNames = SearchValues.Create(
        " \t\r\n\0;:[]<>()*?\\\""
    );

    private readonly string _fromPath;
    private readonly string _toPath;
    private readonly PathPattern[] _includes;
    private readonly PathPattern[] _excludes;

    internal Relocation(ProjectItem item)
    {
        From = Prefix(new("Relocation", item.Include.Trim(), item.Location));
        To = item["To"].Text is null ? "hidden." + From : Prefix(item["To"]);
        (_fromPath, _toPath) = (From.Replace('.', '/'), To.Replace('.', '/'));
        (_includes, _excludes) = (Patterns(item["Includes"]), Patterns(item["Excludes"]));
        (MovesStrings, IsImplicit, Location) = (
            item["Strings"].Flag(byDefault: true),
            item.IsImplicit,
            item.Location
        );
    }

    /// <summary>With dots.</summary>
    public string From { get; }

    /// <summary>With dots.</summary>
    public string To { get; }

    public bool MovesStrings { get; }

    /// <summary>Whether a <c>FlinkConnector</c> brought it.</summary>
    public bool IsImplicit { get; }

    public Location Location { get; }

    internal bool HasMatched { get; private set; }

    /// <summary>A name with slashes, moved. Null when this rule is not for it.</summary>
    internal string? MovePath(string path)
    {
        // Class.getResource takes a path with a leading slash.
        var start = path.StartsWith('/') ? 1 : 0;
        return path.AsSpan(start).StartsWith(_fromPath) && Accepts(path, start)
            ? string.Concat(path.AsSpan(0, start), _toPath, path.AsSpan(start + _fromPath.Length))
            : null;
    }

    /// <summary>A name with dots, moved. Null when this rule is not for it.</summary>
    internal string? MoveClassName(string name) =>
        name.StartsWith(From, StringComparison.Ordinal)
        && !name.Contains('/')
        && Accepts(name.Replace('.', '/'), 0)
            ? string.Concat(To, name.AsSpan(From.Length))
            : null;

    private static string Prefix(Setting setting) =>
        setting.Text?.Replace('.', '/') is { } path
        && EntryName.IsSafe(path)
        && !path.AsSpan().ContainsAny(NotInNames)
        && !path.Contains("//")
            ? path.Replace('/', '.')
            : throw setting.Invalid(
                "Write the start of a package or class name, such as com.google.common, with no wildcard."
            );

    /// <summary>Patterns are written with dots or slashes, and one for a package's classes also covers the package's own name.</summary>
    private static PathPattern[] Patterns(Setting setting)
    {
        var texts = new List<string>(setting.List());
        foreach (
            var path in setting
                .List()
                .Where(text => !PathPattern.IsRegex(text))
                .Select(text => text.Replace('.', '/'))
        )
        {
            texts.Add(path);
            if (path.EndsWith("/*", StringComparison.Ordinal))
            {
                texts.Add(path[..^2]);
            }
        }

        return [.. texts.Distinct().Select(text => new PathPattern(text, setting.Location))];
    }

    private bool Accepts(string path, int start)
    {
        if (_includes.Length + _excludes.Length > 0)
        {
            var name = ClassFile.IsClassEntry(path)
                ? path[start..^ClassFile.Suffix.Length]
                : path[start..];
            if (
                (_includes.Length > 0 && !PathPattern.AnyMatches(_includes, name))
                || PathPattern.AnyMatches(_excludes, name)
            )
            {
                return false;
            }
        }

        // Written once, so that threads do not fight over the cache line.
        return HasMatched || (HasMatched = true);
    }
}
