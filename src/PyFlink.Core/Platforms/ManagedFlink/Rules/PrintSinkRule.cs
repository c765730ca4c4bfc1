using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;

namespace PyFlink.Core.Platforms.ManagedFlink.Rules;

/// <summary>
/// The service keeps nothing of a task manager's standard output, which is where a <c>print</c>
/// sink writes.
/// </summary>
internal sealed class PrintSinkRule : IRule<Application>
{
    private static readonly string[] StreamMakers =
    [
        "from_source",
        "add_source",
        "from_collection",
        "to_data_stream",
        "to_changelog_stream",
    ];

    public void Check(Application application)
    {
        var code = application.Code;
        var tables = code
            .Options.Where(option => option is { IsConnector: true, Value: "print" })
            .Select(option => option.Site);
        var streams = code.Calls("print").Where(PrintsStream).Select(call => call.Site);

        // Jobs often keep a function that makes a print table, and call it only while debugging.
        bool IsUnused(Site site) =>
            site.Statement?.TopLevelFunction() is { } function
            && code.Functions.IsNeverUsed(function);

        foreach (var site in tables.Concat(streams).Where(site => !IsUnused(site)))
        {
            application.Report(
                Problems.PrintSink,
                site,
                "This is a print sink, and the service does not show what it prints.",
                "Write to a real sink, and keep this one for local runs."
            );
        }
    }

    /// <summary>A table's result has a <c>print</c> method too, which runs on the driver.</summary>
    private static bool PrintsStream(PythonCall call) =>
        call is { IsMethod: true, Inside: [] }
        && !call.Statement.Mentions("execute", "execute_sql")
        && !call.Statement.Keyword.Contains("result", StringComparison.OrdinalIgnoreCase)
        && call.Site.Script.Calls(StreamMakers).Count > 0;
}
