using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Packaging.Shading.Relocating;

/// <summary>
/// Tells what a project's relocations make of each kind of name. The first rule that matches wins. Safe for any number of threads.
/// </summary>
internal sealed class Relocator
{
    private const string NativeFolder = "META-INF/native/";

    private readonly Relocation[] _rules;

    private Relocator(Relocation[] rules) => _rules = rules;

    /// <summary>The user's own, then those that connectors bring.</summary>
    public IReadOnlyList<Relocation> Rules => _rules;

    public static Relocator Read(Project project)
    {
        var rules = project.Items(ItemKinds.Relocation).ConvertAll(item => new Relocation(item));
        return new([
            .. rules.FindAll(rule => !rule.IsImplicit),
            .. rules.FindAll(rule => rule.IsImplicit),
        ]);
    }

    /// <summary>A class's name with dots.</summary>
    public string ClassName(string name)
    {
        foreach (var rule in _rules)
        {
            if (rule.MoveClassName(name) is { } moved)
            {
                return moved;
            }
        }

        return name;
    }

    /// <summary>A class's name with slashes, or a resource's path.</summary>
    public string Path(string path)
    {
        foreach (var rule in _rules)
        {
            if (rule.MovePath(path) is { } moved)
            {
                return moved;
            }
        }

        return path;
    }

    /// <summary>The name of a jar's entry.</summary>
    public string Entry(string name) =>
        _rules.Length == 0 ? name
        : VersionedName.Parse(name) is { } versioned
            ? (versioned with { BaseName = Path(versioned.BaseName) }).ToString()
        : Path(name) is var moved && moved != name ? moved
        : ServiceFile.ServiceOf(name) is { } service ? ServiceFile.Folder + ClassName(service)
        : name.StartsWith(NativeFolder, StringComparison.Ordinal)
            ? NativeFolder + NettyLibrary(name[NativeFolder.Length..])
        : name;

    /// <summary>A string in a program, which may be a name of any kind, a descriptor, or only text that starts like a name.</summary>
    internal string Literal(string text) =>
        TypeSignature.Rename(text, PlainLiteral) is { } moved && moved != text
            ? moved
            : PlainLiteral(text);

    private string PlainLiteral(string text)
    {
        foreach (var rule in _rules)
        {
            if ((rule.MoveClassName(text) ?? rule.MovePath(text)) is { } moved)
            {
                return rule.MovesStrings ? moved : text;
            }
        }

        return ServiceFile.ServiceOf(text.TrimStart('/')) is { } service
            ? text[..^service.Length] + PlainLiteral(service)
            : text;
    }

    /// <summary>Netty looks for its native libraries under a prefix, which it works out from its loader's relocated name.</summary>
    private string NettyLibrary(string file)
    {
        const string Loader = "io.netty.util.internal.NativeLibraryLoader";
        var start = file.StartsWith("lib", StringComparison.Ordinal) ? "lib".Length : 0;
        return
            file.AsSpan(start).StartsWith("netty")
            && ClassName(Loader) is var moved
            && moved.EndsWith(Loader, StringComparison.Ordinal)
            ? file.Insert(start, moved[..^Loader.Length].Replace("_", "_1").Replace('.', '_'))
            : file;
    }
}
