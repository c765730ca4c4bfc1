using System.Text;

namespace PyFlink.Tool;

/// <summary>All that a command knows of its surroundings, so that a test can run it.</summary>
/// <param name="Output">For the command's result.</param>
/// <param name="Errors">For diagnostics, so that the result can be piped.</param>
internal sealed record Terminal(
    TextWriter Output,
    TextWriter Errors,
    Machine Machine,
    string WorkingFolder
)
{
    /// <summary>The column at which help is wrapped, if not at the console's edge.</summary>
    public int? Width { get; init; }

    public static Terminal Current() =>
        new(
            Console.IsOutputRedirected ? Utf8(Console.OpenStandardOutput()) : Console.Out,
            Console.IsErrorRedirected ? Utf8(Console.OpenStandardError()) : Console.Error,
            Machine.Current(),
            Environment.CurrentDirectory
        );

    /// <summary>A path that the user typed, as a full path.</summary>
    public string FullPath(string path) => Path.GetFullPath(path, WorkingFolder);

    /// <summary>The full path of a file or folder that the user typed, if there is one.</summary>
    public string? Find(string typed)
    {
        var isPath = typed.Length > 0 && !typed.Contains('\0');
        return isPath && Path.Exists(FullPath(typed)) ? FullPath(typed) : null;
    }

    /// <summary>A full path, made relative if it is inside the working folder.</summary>
    public string ShortPath(string path)
    {
        var inside = Path.TrimEndingDirectorySeparator(WorkingFolder) + Path.DirectorySeparatorChar;
        return path.Length > inside.Length && path.StartsWith(inside, StringComparison.Ordinal)
            ? path[inside.Length..]
            : path;
    }

    /// <summary>Prints a diagnostic in MSBuild's canonical form.</summary>
    public void Print(Diagnostic diagnostic)
    {
        var location = diagnostic.Location is { } at ? at with { File = ShortPath(at.File) } : null;
        Errors.WriteLine(diagnostic with { Location = location });
    }

    // A diff or JSON that goes to a file must not pass through the console's code page.
    private static TextWriter Utf8(Stream stream) =>
        TextWriter.Synchronized(
            new StreamWriter(stream, new UTF8Encoding(false)) { AutoFlush = true }
        );
}
