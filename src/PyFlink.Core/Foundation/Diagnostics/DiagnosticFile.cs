using System.Text.Json;

namespace PyFlink.Core.Foundation.Diagnostics;

/// <summary>How a build hands its diagnostics, whole, to the command that has started it.</summary>
internal static class DiagnosticFile
{
    /// <summary>The variable that names the file.</summary>
    public const string Variable = "PYFLINK_SDK_DIAGNOSTICS";

    public static void Append(string path, Diagnostic diagnostic) =>
        File.AppendAllLines(path, [JsonSerializer.Serialize(diagnostic)]);

    public static IEnumerable<Diagnostic> Read(string path) =>
        File.Exists(path)
            ? File.ReadAllLines(path)
                .Select(line => JsonSerializer.Deserialize<Diagnostic>(line)!)
                .Distinct()
            : [];
}
