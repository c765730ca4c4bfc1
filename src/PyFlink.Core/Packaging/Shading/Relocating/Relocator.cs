using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Packaging.Shading.Relocating;

/// <summary>Relocates each kind of name by the first rule that matches, on any thread.</summary>
internal sealed class Relocator(Relocation[] rules)
{
    private const string NativeFolder = "META-INF/native/";

    /// <summary>The user's own, then those that connectors bring.</summary>
    public IReadOnlyList<Relocation> Rules => rules;

    public static Relocator Read(Project project)
    {
        var all = project.Items(ItemKinds.Relocation).ConvertAll(item => new Relocation(item));
        var own = all.FindAll(rule => !rule.IsImplicit);
        return new([.. own, .. all.FindAll(rule => rule.IsImplicit)]);
    }

    /// <summary>A class's name with dots.</summary>
    public string ClassName(string name)
    {
        foreach (var rule in rules)
        {
            if (rule.RelocateClass(name) is { } moved)
            {
                return moved;
            }
        }

        return name;
    }

    /// <summary>A class's name with slashes, or a resource's path.</summary>
    public string Path(string path)
    {
        foreach (var rule in rules)
        {
            if (rule.RelocatePath(path) is { } moved)
            {
                return moved;
            }
        }

        return path;
    }

    /// <summary>The name of a jar's entry.</summary>
    public string Entry(string name)
    {
        if (rules.Length == 0)
        {
            return name;
        }

        if (VersionedName.Parse(name) is { } versioned)
        {
            return (versioned with { BaseName = Path(versioned.BaseName) }).ToString();
        }

        var moved = Path(name);
        if (moved != name)
        {
            return moved;
        }

        if (ServiceFile.ServiceOf(name) is { } service)
        {
            return ServiceFile.Folder + ClassName(service);
        }

        var isNative = name.StartsWith(NativeFolder, StringComparison.Ordinal);
        return isNative ? NativeFolder + NettyLibrary(name[NativeFolder.Length..]) : name;
    }

    /// <summary>A program's string: a name, a descriptor, or text that starts like one.</summary>
    public string Literal(string text) =>
        TypeSignature.Rename(text, PlainLiteral) is { } moved && moved != text
            ? moved
            : PlainLiteral(text);

    private string PlainLiteral(string text)
    {
        foreach (var rule in rules)
        {
            if ((rule.RelocateClass(text) ?? rule.RelocatePath(text)) is { } moved)
            {
                return rule.MovesStrings ? moved : text;
            }
        }

        return ServiceFile.ServiceOf(text.TrimStart('/')) is { } service
            ? text[..^service.Length] + PlainLiteral(service)
            : text;
    }

    /// <summary>Netty prefixes its native libraries as its loader's name is prefixed.</summary>
    private string NettyLibrary(string file)
    {
        const string Loader = "io.netty.util.internal.NativeLibraryLoader";
        var start = file.StartsWith("lib", StringComparison.Ordinal) ? "lib".Length : 0;
        if (!file.AsSpan(start).StartsWith("netty"))
        {
            return file;
        }

        var moved = ClassName(Loader);
        var prefix = moved.EndsWith(Loader, StringComparison.Ordinal)
            ? moved[..^Loader.Length]
            : "";
        return file.Insert(start, prefix.Replace("_", "_1").Replace('.', '_'));
    }
}
