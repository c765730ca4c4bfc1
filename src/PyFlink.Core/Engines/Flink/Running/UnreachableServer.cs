using System.Text.RegularExpressions;

namespace PyFlink.Core.Engines.Flink.Running;

/// <summary>
/// Clients retry a dead server for minutes before their job fails, but they log each try.
/// </summary>
internal static partial class UnreachableServer
{
    /// <returns>The host and port that the record complains of, or null.</returns>
    public static string? In(LogRecord record)
    {
        var match =
            record.Level == "INFO"
                ? Match.Empty
                : Complaint().Match($"{record.Message}\n{record.Thrown}");
        return match.Success ? $"{match.Groups["host"].Value}:{match.Groups["port"].Value}" : null;
    }

    /// <summary>In the words of Kafka, of Apache's HTTP client and of Netty.</summary>
    [GeneratedRegex(
        """
            Connection\ to\ node\ \S+\ \((?:(?<host>[^/\s]+)/\S+|/?(?<host>\S+)):(?<port>[0-9]+)\)\ could\ not\ be
            | Bootstrap\ broker\ (?<host>\S+):(?<port>[0-9]+)\ .*disconnected
            | Error\ connecting\ to\ node\ (?<host>\S+):(?<port>[0-9]+)
            | Connect\ to\ (?:https?://)?(?<host>\S+):(?<port>[0-9]+)\ .*failed
            | (?:Connection\ refused|connection\ timed\ out):\ (?:(?<host>[^/\s]+)/\S+|/(?<host>\S+)):(?<port>[0-9]+)
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Complaint();
}
