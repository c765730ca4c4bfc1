namespace PyFlink.Testing;

/// <summary>
/// Fills a Maven repository with this machine's Scala compiler, and with stand-ins for Flink's
/// Scala API that print each call.
/// </summary>
internal static class TestScala
{
    private const string Flink = """
        package org.apache.flink.configuration {
          object ConfigOptions { def key(name: String) = new Option(name) }
          class Option(val name: String) { def stringType() = this; def noDefaultValue() = this }
        }
        package org.apache.flink.table.functions { class ScalarFunction extends Serializable }
        package org.apache.flink.streaming.api.scala {
          object StreamExecutionEnvironment { def getExecutionEnvironment = new StreamExecutionEnvironment }
          class StreamExecutionEnvironment { def fromElements[T](values: T*) = new DataStream(values) }
          class DataStream[T](values: Seq[T]) {
            def print(): Unit = values.foreach(println)
            def map[R](function: T => R) = {
              new java.io.ObjectOutputStream(new java.io.ByteArrayOutputStream).writeObject(function)
              new DataStream(values.map(function))
            }
          }
        }
        package org.apache.flink.table.api.bridge.scala {
          object StreamTableEnvironment { def create(environment: AnyRef) = new StreamTableEnvironment }
          class StreamTableEnvironment {
            def getConfig = this
            def getConfiguration = this
            def createStatementSet() = this
            def setString(key: String, value: String): Unit = println("set " + key + " " + value)
            def removeConfig(option: org.apache.flink.configuration.Option): Unit = println("remove " + option.name)
            def executeSql(sql: String): Unit = println("sql " + sql)
            def addInsertSql(sql: String): Unit = println("insert " + sql)
            def execute(): Unit = println("execute")
            def createTemporarySystemFunction(name: String, function: Class[_]): Unit =
              println("function " + name + " " + function.getConstructor().newInstance().getClass.getName)
          }
        }
        """;

    private static readonly Lock Gate = new();
    private static Task<byte[]>? _standIns;

    /// <returns>The value for <c>ScalaVersion</c>.</returns>
    public static async Task<string> AddToAsync(TestMavenRepository repository)
    {
        // The launcher lies in the bin folder of a Scala distribution.
        var launcher = FileState.Resolve(Judges.Command("scalac").Program);
        var lib = Path.Combine(launcher.Directory!.Parent!.FullName, "lib");
        var jars = Directory
            .GetFiles(lib, "scala-*.jar")
            .ToDictionary(path => Path.GetFileNameWithoutExtension(path), File.ReadAllBytes);
        var version = TestZip
            .Read(jars["scala-library"])
            .Text("library.properties")
            .Split('\n')
            .Single(line => line.StartsWith("maven.version.number=", StringComparison.Ordinal))
            .Split('=', '-')[1]
            .Trim();
        string Scala(string name) => $"org.scala-lang:{name}:{version}";
        string Api(string name) =>
            $"org.apache.flink:{name}_{new Version(version).ToString(2)}:1.20.5";

        foreach (var (name, jar) in jars)
        {
            repository.AddJar(
                Scala(name),
                jar,
                name == "scala-compiler"
                    ? [.. jars.Keys.Where(other => other != name).Select(Scala)]
                    : []
            );
        }

        lock (Gate)
        {
            _standIns ??= CompileStandInsAsync();
        }

        repository
            .Add(Api("flink-streaming-scala"), Scala("scala-library"))
            .AddJar(Api("flink-table-api-scala-bridge"), await _standIns);
        return version;
    }

    private static async Task<byte[]> CompileStandInsAsync()
    {
        using var folder = new TempFolder();
        await Judges.RunAsync(
            "scalac",
            "-J-XX:TieredStopAtLevel=1",
            "-nobootcp",
            "-d",
            folder["flink.jar"],
            folder.Write("Flink.scala", Flink)
        );
        return File.ReadAllBytes(folder["flink.jar"]);
    }
}
