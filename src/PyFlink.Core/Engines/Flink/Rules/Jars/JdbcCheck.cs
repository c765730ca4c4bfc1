using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;

namespace PyFlink.Core.Engines.Flink.Rules.Jars;

/// <summary>The JDBC connector comes without any database's driver and, since its release 4, without dialects.</summary>
internal static class JdbcCheck
{
    public const string DialectService =
        "org.apache.flink.connector.jdbc.core.database.JdbcFactory";

    public static void Run(Application application)
    {
        var classPath = application.ClassPath;
        if (
            (
                classPath.Find("org.apache.flink.connector.jdbc.core.table.JdbcDynamicTableFactory")
                ?? classPath.Find("org.apache.flink.connector.jdbc.table.JdbcDynamicTableFactory")
            )
            is not { } connector
        )
        {
            return;
        }

        var databases = DataTable.Read("jdbc-drivers.tsv");
        var isAnyNamed = false;
        foreach (var database in databases)
        {
            if (FindUrl(application, $"jdbc:{database["scheme"]}:") is { } site)
            {
                isAnyNamed = true;
                Judge(application, database, site);
            }
        }

        var drivers = databases
            .SelectMany(database => DataTable.Words(database["classes"]))
            .Concat(
                application
                    .Code.Options.Where(option => option.Key == "driver")
                    .Select(option => option.Value ?? "")
            );
        if (
            !isAnyNamed
            && classPath.Providers(service => service == "java.sql.Driver") is []
            && !drivers.Any(classPath.Has)
        )
        {
            application.Report(
                Problems
                    .MissingJdbcDriver.At(
                        connector.Location,
                        "The JDBC connector is bundled without any database's driver.",
                        $"For PostgreSQL, say: {application.Advice.AddArtifact(databases[0]["artifact"], databases[0]["version"])}"
                    )
                    .CertainIf(application.Code.UseOf("jdbc") is not null)
            );
        }
    }

    private static void Judge(
        Application application,
        Dictionary<string, string> database,
        Site site
    )
    {
        var classPath = application.ClassPath;
        var hasOwnDriver = application.Code.Options.Exists(option =>
            option is { Key: "driver", Value: { } driver } && classPath.Has(driver)
        );
        if (
            !hasOwnDriver
            && !DataTable
                .Words(database["classes"])
                .Any(driver => classPath.FindRelocated(driver) is not null)
        )
        {
            application.Report(
                Problems.MissingJdbcDriver,
                site,
                $"The jar has no JDBC driver for 'jdbc:{database["scheme"]}:'.",
                application.Advice.AddArtifact(database["artifact"], database["version"])
            );
        }

        if (
            application.Code.UseOf("jdbc") is not null
            && classPath.Providers(service => service == DialectService) is [_, ..] dialects
            && !dialects.Exists(dialect =>
                dialect.Class.Contains(database["dialect"], StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            application.Report(
                Problems.MissingJdbcDriver,
                site,
                $"The jar's JDBC connector has no dialect for 'jdbc:{database["scheme"]}:'.",
                application.Advice.AddConnector("jdbc-" + database["dialect"])
            );
        }
    }

    /// <summary>A table's URL that starts so, or a data stream's.</summary>
    private static Site? FindUrl(Application application, string start) =>
        application
            .Code.Options.Find(option =>
                option is { Kind: not OptionKind.Pair, Key: "url" or "base-url" }
                && option.Written.StartsWith(start, StringComparison.Ordinal)
            )
            ?.Site
        ?? application
            .Code.Calls("with_url")
            .Find(call =>
                (call.Text(0) ?? call.Inside.FirstOrDefault()?.Value)?.StartsWith(
                    start,
                    StringComparison.Ordinal
                ) == true
            )
            ?.Site;
}
