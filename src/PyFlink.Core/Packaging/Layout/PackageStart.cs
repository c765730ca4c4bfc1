using System.Text;
using System.Text.Json.Nodes;
using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Packaging.Layout;

/// <summary>
/// The script that starts an entry inside a package, as <c>python -m</c> would. The service can
/// only start a file, which would know nothing of its package.
/// </summary>
/// <param name="Entry">The entry script's path in the zip.</param>
/// <param name="Roots">
/// The folders of the zip that imports start from. Each ends with a slash.
/// </param>
internal sealed record PackageStart(string Entry, IReadOnlyList<string> Roots)
{
    public const string FileName = "pyflink_start.py";

    private const string EntryPrefix = "ENTRY = ";
    private const string RootsPrefix = "ROOTS = ";

    /// <summary>The entry's module, with slashes.</summary>
    public string ModulePath => ImportRoots.NameUnder(Roots, Entry)[..^".py".Length];

    /// <summary>Null for a script that we did not write.</summary>
    public static PackageStart? Parse(string script)
    {
        var lines = TextFile.Lines(script);
        JsonNode? Value(string prefix) =>
            Array.Find(lines, line => line.StartsWith(prefix, StringComparison.Ordinal))
                is { } found
                ? JsonFile.Parse(found[prefix.Length..], FileName)
                : null;

        var entry = Value(EntryPrefix).Text();
        var roots = Value(RootsPrefix).Elements().Select(root => root.Text() ?? "");
        return entry?.EndsWith(".py", StringComparison.Ordinal) == true && EntryName.IsSafe(entry)
            ? new(entry, [.. roots])
            : null;
    }

    public GeneratedFile ToFile(string madeFrom)
    {
        var script = $"""
            # Written by the build. It starts the entry script as a module of its package.
            import os
            import runpy
            import sys

            {EntryPrefix}{Quote(Entry)}
            {RootsPrefix}[{string.Join(", ", Roots.Select(Quote))}]
            MODULE = {Quote(ModulePath.Replace('/', '.'))}

            here = os.path.dirname(os.path.realpath(__file__))
            sys.path[:0] = [os.path.normpath(os.path.join(here, root)) for root in ROOTS]
            runpy.run_module(MODULE, run_name="__main__", alter_sys=True)

            """;
        return new(FileName, Encoding.UTF8.GetBytes(script.ReplaceLineEndings("\n")), madeFrom);
    }

    /// <summary>A literal that Python and JSON read alike.</summary>
    private static string Quote(string text) => $"\"{string.Concat(text.Select(Escape))}\"";

    private static string Escape(char letter) =>
        letter is < ' ' or '"' or '\\' ? $"\\u{(int)letter:x4}" : letter.ToString();
}
