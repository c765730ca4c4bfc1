using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;

namespace PyFlink.Core.Engines.Flink.Rules.Jars;

/// <summary>
/// The JDBC connector comes without any database's driver and, since its release 4, without
/// dialects.
/// </summary>
internal sealed class JdbcRule : IRule<Application>
{
    public const string DialectService = Package + "core.database.JdbcFactory";

    private const string Package = "org.apache.flink.connector.jdbc.";

    public void Check(Application application)
    {
        var classPath = application.ClassPath;
        var connector = classPath.Find(Package + "core.table.JdbcDynamicTableFactory")
            ?? classPath.Find(Package + "table.JdbcDynamicTableFactory");
        if (connector is null)
        {
            return;
        }

        var databases = DataTable.Read("jdbc-drivers.tsv");
        var isAnyNamed = false;
        foreach (var database in databases)
        {
            if (FindUrl(application.Code, $"jdbc:{database["scheme"]}:") is { } site)
            {
                isAnyNamed = true;
                Judge(application, database, site);
            }
        }

        var drivers = databases.SelectMany(database => DataTable.Words(database["classes"]));
        var hasDriver = drivers.Any(classPath.Has) || HasNamedDriver(application);
        if (!isAnyNamed && !hasDriver && classPath.Providers("java.sql.Driver") is [])
        {
            var example = application.Advice.AddArtifact(
                databases[0]["artifact"],
                databases[0]["version"]
            );
            application.Report(
                Problems.MissingJdbcDriver,
                connector.Location,
                "The JDBC connector is bundled without any database's driver.",
                $"For PostgreSQL, say: {example}",
                isCertain: application.Code.UseOf("jdbc") is not null
            );
        }
    }

    private static bool HasNamedDriver(Application application) =>
        application.Code.Options.Exists(option =>
            option is { Key: "driver", Value: { } driver } && application.ClassPath.Has(driver)
        );

    private static void Judge(
        Application application,
        Dictionary<string, string> database,
        Site site
    )
    {
        var classPath = application.ClassPath;
        var drivers = DataTable.Words(database["classes"]);
        var hasUsualDriver = drivers.Any(driver => classPath.FindRelocated(driver) is not null);
        if (!hasUsualDriver && !HasNamedDriver(application))
        {
            application.Report(
                Problems.MissingJdbcDriver,
                site,
                $"The jar has no JDBC driver for 'jdbc:{database["scheme"]}:'.",
                application.Advice.AddArtifact(database["artifact"], database["version"])
            );
        }

        var dialect = database["dialect"];
        var listed = application.Code.UseOf("jdbc") is null
            ? []
            : classPath.Providers(DialectService);
        var hasDialect = listed.Exists(each =>
            each.Class.Contains(dialect, StringComparison.OrdinalIgnoreCase)
        );
        if (listed.Count > 0 && !hasDialect)
        {
            application.Report(
                Problems.MissingJdbcDriver,
                site,
                $"The jar's JDBC connector has no dialect for 'jdbc:{database["scheme"]}:'.",
                application.Advice.AddConnector("jdbc-" + dialect)
            );
        }
    }

    /// <summary>A table's URL that starts so, or a data stream's.</summary>
    private static Site? FindUrl(ApplicationCode code, string start)
    {
        bool Matches(string? url) => url?.StartsWith(start, StringComparison.Ordinal) == true;
        bool IsInTable(Option option) =>
            option is { Kind: not OptionKind.Pair, Key: "url" or "base-url" }
            && Matches(option.Written);
        bool IsInCall(PythonCall call) =>
            Matches(call.Text(0) ?? call.Inside.FirstOrDefault()?.Value);

        return code.Options.Find(IsInTable)?.Site ?? code.Calls("with_url").Find(IsInCall)?.Site;
    }
}
