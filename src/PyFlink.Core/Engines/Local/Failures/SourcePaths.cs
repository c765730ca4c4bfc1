using System.Text.RegularExpressions;
using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Engines.Local.Failures;

/// <summary>A line of the user's on the way to a failure.</summary>
internal sealed record UserFrame(SourceOrigin Origin, string Function, string Code);

/// <summary>
/// Leads from the copies that an engine ran to the files that an editor can open.
/// </summary>
internal abstract partial class SourcePaths(Project project)
{
    protected Project Project => project;

    /// <summary>Output in which tracebacks name the project's files.</summary>
    public string Restore(string text) =>
        text.Contains("File \"", StringComparison.Ordinal)
            ? FramePath().Replace(text, path => Original(path.Value) ?? path.Value)
            : text;

    /// <returns>Null for a frame of a package, or of Python itself.</returns>
    public virtual UserFrame? Find(PythonFrame frame) =>
        Original(frame.File) is { } file
            ? new(new(new(file, frame.Line), ""), frame.Function, frame.Code)
            : null;

    /// <returns>Null unless the frame is of a <c>JavaSource</c>.</returns>
    public UserFrame? FindJava(string frame)
    {
        if (JavaFrame().Match(frame) is not { Success: true } match)
        {
            return null;
        }

        var (package, name) = (match.Groups["package"].Value, match.Groups["file"].Value);
        var file = project
            .Items(ItemKinds.JavaSource)
            .Select(item => project.FullPath(item.Include))
            .Where(path => Path.GetFileName(path) == name && File.Exists(path))
            .FirstOrDefault(path =>
                package == "" || File.ReadAllText(path).Contains($"package {package};")
            );
        var line = int.Parse(match.Groups["line"].Value, null);
        return file is null
            ? null
            : new(new(new(file, line), ""), match.Groups["method"].Value, "");
    }

    /// <summary>
    /// The line of a script on which a line of its SQL stands, if that can be told.
    /// </summary>
    public PythonFrame WithinSql(PythonFrame call, string sql, int sqlLine)
    {
        var statement = sql.Split('\n');
        var text = statement.ElementAtOrDefault(sqlLine - 1)?.Trim();
        if (string.IsNullOrEmpty(text) || !File.Exists(call.File))
        {
            return call;
        }

        // The literal begins on the line of the call, or on the next.
        var script = File.ReadAllLines(call.File);
        var line = Enumerable
            .Range(call.Line + sqlLine - 1, 2)
            .FirstOrDefault(line => script.ElementAtOrDefault(line - 1)?.Contains(text) == true);
        return line > 0 && Find(call) is not null ? call with { Line = line, Code = text } : call;
    }

    /// <returns>Null if the code is not the user's.</returns>
    protected abstract string? Original(string copy);

    [GeneratedRegex("""(?<=^ +File ")[^"\n]+(?=", line )""", RegexOptions.Multiline)]
    private static partial Regex FramePath();

    [GeneratedRegex(
        @"^(?:(?<package>[\w.]+)\.)?[\w$]+\.(?<method>[\w$<>]+)"
            + @"\((?<file>\w+\.java):(?<line>[0-9]{1,9})\)"
    )]
    private static partial Regex JavaFrame();
}
