using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;

namespace PyFlink.Core.Platforms.ManagedFlink.Rules;

/// <summary>
/// From Flink 2.2 on, the service throws when code sets an option that is not on its list.
/// </summary>
internal sealed class SettableOptionRule : IRule<Application>
{
    /// <summary>
    /// How Flink's options start. Any other key is somebody else's, such as Hadoop's or a cache's.
    /// </summary>
    private static readonly string[] Families =
    [
        "execution",
        "pipeline",
        "table",
        "python",
        "state",
        "parallelism",
        "restart-strategy",
        "taskmanager",
        "jobmanager",
        "rest",
        "metrics",
        "classloader",
        "high-availability",
        "heartbeat",
        "akka",
        "pekko",
    ];

    public void Check(Application application)
    {
        var settings = application.Code.Options.FindAll(option =>
            option.Kind == OptionKind.Setting
            && Families.Contains(option.Key.Split('.')[0])
            && (option.Key.Contains('.') || option.Key.Contains('-'))
        );
        var rows = settings is [] ? [] : application.Engine.Rows("flink-settable-options.tsv");
        if (rows is [])
        {
            return;
        }

        var allowed = rows.SelectMany(KeysOf).ToHashSet();
        foreach (var setting in settings.Where(setting => !allowed.Contains(setting.Key)))
        {
            application.Report(
                Problems.ForbiddenOption,
                setting.Site,
                $"On {application.Engine.Name}, the service throws when code sets '{setting.Key}'.",
                "Set it only in local runs. On the service, "
                    + "checkpoints and parallelism belong to the application's configuration."
            );
        }
    }

    private static IEnumerable<string> KeysOf(Dictionary<string, string> row) =>
        DataTable.Words(row["endings"]).Select(ending => row["prefix"] + ending);
}
