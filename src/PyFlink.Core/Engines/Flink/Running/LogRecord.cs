using System.Text.Json;
using System.Text.Json.Nodes;

namespace PyFlink.Core.Engines.Flink.Running;

/// <summary>What log4j2.properties and sitecustomize.py write among the job's output.</summary>
/// <param name="Thrown">A stack trace, or empty.</param>
internal sealed record LogRecord(string Level, string Logger, string Message, string Thrown)
{
    private const string Marker = "pyflink-sdk:";

    /// <summary>Parts a line of output. The job's text comes first if it had no line end.</summary>
    public static (string? Text, LogRecord? Record) Split(string line)
    {
        var start = line.IndexOf(Marker + "{\"level\"", StringComparison.Ordinal);
        if (start < 0)
        {
            return (line, null);
        }

        try
        {
            var json = JsonNode.Parse(line[(start + Marker.Length)..]);
            string Field(string name) => json.Text(name)?.ReplaceLineEndings("\n") ?? "";

            var record = new LogRecord(
                Field("level"),
                Field("logger"),
                Field("message"),
                Field("thrown")
            );
            return (start > 0 ? line[..start] : null, record);
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            return (line, null);
        }
    }

    public bool IsFrom(string javaClass) => Logger.EndsWith(javaClass, StringComparison.Ordinal);

    public override string ToString() => $"{Level} {Logger} - {Message}\n{Thrown}".TrimEnd();
}
