using System.Text.RegularExpressions;

namespace PyFlink.Core.Engines.Flink.Running;

/// <summary>What Python functions print and log, which Flink writes only to its own log.</summary>
internal static partial class WorkerLog
{
    /// <returns>Null for a record of Flink's, or of the workers' machinery.</returns>
    public static string? UsersText(LogRecord record)
    {
        // Flink 1 names the Python file in place of the logger, and Flink 2 before the message.
        var (source, message) = (record.Logger, record.Message);
        if (source == "PythonWorker" && Located().Match(message) is { Success: true } located)
        {
            (source, message) = (located.Groups["file"].Value, located.Groups["message"].Value);
        }

        var isPython =
            source == "PythonWorker" || source.Contains(".py:", StringComparison.Ordinal);
        if (
            !isPython
            || IsMachinery(source.Replace('\\', '/'))
            || BeamsTraceback().IsMatch(message)
        )
        {
            return null;
        }

        return (record.Level == "INFO" ? message : $"{record.Level}: {message}").TrimEnd('\n');
    }

    private static bool IsMachinery(string path)
    {
        bool Has(string part) => path.Contains(part, StringComparison.Ordinal);

        // PyFlink replaces print with a function of beam_sdk_worker_main.py, which logs.
        if (Has("/python-files/") || Has("/beam_sdk_worker_main.py:"))
        {
            return false;
        }

        return Has("/apache_beam/") || Has("/grpc/") || Has("/pyflink/fn_execution/");
    }

    /// <summary>
    /// Beam prints the exception that fails the job, which the run ends with anyway.
    /// </summary>
    [GeneratedRegex(@"\ATraceback .*\n +File "".*sdk_worker\.py""")]
    private static partial Regex BeamsTraceback();

    [GeneratedRegex(
        @"^(?<file>(?:/|[A-Za-z]:[\\/])[^\n]*?\.py:[0-9]+) ?(?<message>.*)$",
        RegexOptions.Singleline
    )]
    private static partial Regex Located();
}
