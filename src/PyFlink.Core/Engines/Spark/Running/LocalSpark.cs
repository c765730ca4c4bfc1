using System.Globalization;
using PyFlink.Core.Engines.Local.Toolchain;
using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Engines.Spark.Running;

/// <summary>
/// Sets up the Spark that PySpark starts when a script or a test asks for a session: one JVM on
/// loopback, with the archive's jars, that logs to a file.
/// </summary>
/// <param name="Log">The file that Spark logs to.</param>
/// <param name="WebPort">Null for no web UI.</param>
internal sealed record LocalSpark(
    Project Project,
    LocalPython Python,
    SparkFiles Archive,
    string Log,
    int? WebPort = null
)
{
    public const string Host = "127.0.0.1";

    private const string LogPattern = "%d %p %c{1}: %m%n";

    /// <summary>Unless this logger has a level, Spark announces one on the console.</summary>
    private const string Gateway = "org.apache.spark.api.python.PythonGatewayServer";

    /// <summary>Writes the configuration into a folder of the run.</summary>
    /// <returns>The variables that make PySpark use it. PYTHONPATH is left to the caller.</returns>
    public Dictionary<string, string?> Configure(ScratchFolder scratch)
    {
        var folder = Directory.CreateDirectory(scratch["spark-conf"]).FullName;
        Write(Path.Combine(folder, "spark-defaults.conf"), Settings());
        Write(Path.Combine(folder, "log4j2.properties"), Log4j2());
        Write(Path.Combine(folder, "log4j.properties"), Log4j1());
        return new(Archive.Variables)
        {
            ["SPARK_HOME"] = Python.EngineHome,
            ["SPARK_CONF_DIR"] = folder,
            ["SPARK_LOCAL_IP"] = Host,
            ["SPARK_LOCAL_DIRS"] = Directory.CreateDirectory(scratch["spark-tmp"]).FullName,
            ["PYSPARK_PYTHON"] = Python.Executable,
            ["PYSPARK_DRIVER_PYTHON"] = Python.Executable,

            // This comes after Spark's own jars, which win a clash on the service too.
            ["SPARK_DIST_CLASSPATH"] = Archive.ClassPath,
        };
    }

    private Dictionary<string, string> Settings() =>
        new()
        {
            ["spark.master"] = "local[*]",
            ["spark.app.name"] = Project.Name,
            ["spark.driver.host"] = Host,
            ["spark.driver.bindAddress"] = Host,
            ["spark.ui.enabled"] = WebPort is null ? "false" : "true",
            ["spark.ui.port"] = (WebPort ?? 0).ToString(CultureInfo.InvariantCulture),
            ["spark.ui.showConsoleProgress"] = "false",
            ["spark.sql.warehouse.dir"] = Path.Combine(
                Project.IntermediatePath("run"),
                "warehouse"
            ),

            // Without it, a worker that dies in native code leaves no trace.
            ["spark.python.worker.faulthandler.enabled"] = "true",
        };

    private Dictionary<string, string> Log4j2() =>
        new()
        {
            ["rootLogger.level"] = "info",
            ["rootLogger.appenderRef.file.ref"] = "file",
            ["logger.gateway.name"] = Gateway,
            ["logger.gateway.level"] = "info",
            ["appender.file.type"] = "File",
            ["appender.file.name"] = "file",
            ["appender.file.fileName"] = Log,
            ["appender.file.layout.type"] = "PatternLayout",
            ["appender.file.layout.pattern"] = LogPattern,
        };

    /// <summary>For Spark before 3.3.</summary>
    private Dictionary<string, string> Log4j1() =>
        new()
        {
            ["log4j.rootCategory"] = "INFO, file",
            [$"log4j.logger.{Gateway}"] = "INFO",
            ["log4j.appender.file"] = "org.apache.log4j.FileAppender",
            ["log4j.appender.file.File"] = Log,
            ["log4j.appender.file.layout"] = "org.apache.log4j.PatternLayout",
            ["log4j.appender.file.layout.ConversionPattern"] = LogPattern,
        };

    private static void Write(string path, Dictionary<string, string> properties) =>
        File.WriteAllLines(path, properties.Select(pair => $"{pair.Key}={Escape(pair.Value)}"));

    /// <summary>Java reads a properties file as Latin-1, with backslashes as escapes.</summary>
    private static string Escape(string value) =>
        string.Concat(
            value.Select(letter =>
                letter is < ' ' or > '~' or '\\' ? $"\\u{(int)letter:x4}" : letter.ToString()
            )
        );
}
