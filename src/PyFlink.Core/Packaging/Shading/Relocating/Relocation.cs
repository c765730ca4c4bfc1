using System.Buffers;
using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Packaging.Shading.Relocating;

/// <summary>
/// One <c>Relocation</c> item. As in maven-shade its pattern is a plain prefix: <c>org.foo</c> also
/// moves <c>org.foobar</c>.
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

    public Relocation(ProjectItem item)
    {
        From = Prefix(new(ItemKinds.Relocation, item.Include.Trim(), item.Location));
        To = item["To"].Text is null ? "hidden." + From : Prefix(item["To"]);
        _fromPath = From.Replace('.', '/');
        _toPath = To.Replace('.', '/');
        _includes = Patterns(item["Includes"]);
        _excludes = Patterns(item["Excludes"]);
        MovesStrings = item["Strings"].Flag(byDefault: true);
        IsImplicit = item.IsImplicit;
        Location = item.Location;
    }

    /// <summary>With dots.</summary>
    public string From { get; }

    /// <summary>With dots.</summary>
    public string To { get; }

    public bool MovesStrings { get; }

    /// <summary>Whether a <c>FlinkConnector</c> brought it.</summary>
    public bool IsImplicit { get; }

    public Location Location { get; }

    public bool HasMatched { get; private set; }

    /// <summary>A name with slashes, moved. Null when this rule is not for it.</summary>
    public string? RelocatePath(string path)
    {
        // Class.getResource takes a path with a leading slash.
        var start = path.StartsWith('/') ? 1 : 0;
        return path.AsSpan(start).StartsWith(_fromPath) && Accepts(path, start)
            ? string.Concat(path.AsSpan(0, start), _toPath, path.AsSpan(start + _fromPath.Length))
            : null;
    }

    /// <summary>A name with dots, moved. Null when this rule is not for it.</summary>
    public string? RelocateClass(string name)
    {
        var isCandidate = name.StartsWith(From, StringComparison.Ordinal) && !name.Contains('/');
        return isCandidate && Accepts(name.Replace('.', '/'), 0)
            ? string.Concat(To, name.AsSpan(From.Length))
            : null;
    }

    private static string Prefix(Setting setting)
    {
        var path = setting.Text?.Replace('.', '/');
        var isPath = path is not null && EntryName.IsSafe(path) && !path.Contains("//");
        if (!isPath || path.AsSpan().ContainsAny(NotInNames))
        {
            throw setting.Invalid(
                "Write the start of a package or class name, such as com.google.common, "
                    + "with no wildcard."
            );
        }

        return path!.Replace('/', '.');
    }

    /// <summary>With dots or slashes. One for a package's classes also covers its name.</summary>
    private static PathPattern[] Patterns(Setting setting)
    {
        var texts = new List<string>(setting.List());
        foreach (var glob in setting.List().Where(text => !PathPattern.IsRegex(text)))
        {
            var path = glob.Replace('.', '/');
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
            var isIncluded = _includes.Length == 0 || PathPattern.AnyMatches(_includes, name);
            if (!isIncluded || PathPattern.AnyMatches(_excludes, name))
            {
                return false;
            }
        }

        // Written once, so that threads do not fight over the cache line.
        if (!HasMatched)
        {
            HasMatched = true;
        }

        return true;
    }
}
