namespace PyFlink.EndToEnd.Tests;

/// <summary>One job passes a stream through Python, a compiled Java function, and pandas.</summary>
[Collection(Engines.Collection)]
public sealed class JavaFunctionTests(PackedSdk sdk)
{
    private static readonly string[] Expected = ["LIMA!,40", "OSLO!,40", "ROSARIO!,70"];

    [Fact]
    public async Task A_DataStream_job_calls_pandas_and_Java_compiled_against_the_API_from_Maven()
    {
        var engine = RealEngine.Flink1;
        using var workspace = Job(engine);
        PublishApi(engine, new(workspace.Repository));
        workspace.Variables["JAVA_HOME"] = engine.JavaHome;

        await workspace.RunAsync("restore");
        await workspace.BuildAsync("-p:FlinkOffline=true");

        Assert.Equal(
            ["META-INF/MANIFEST.MF", "com/example/Shout.class"],
            TestZip.Read(workspace.Zip()["lib/pyflink-dependencies.jar"]).Keys
        );
        Assert.Equal(Expected, await workspace.Use(engine).RunJobAsync("--no-build"));
    }

    [Fact]
    public async Task On_Flink_2_the_same_job_compiles_against_LocalPython_with_nothing_to_fetch()
    {
        using var workspace = Job(RealEngine.Flink2).Use(RealEngine.Flink2);

        Assert.Equal(Expected, await workspace.RunJobAsync());
    }

    /// <summary>The engine's jars hold the classes of the API's artifacts.</summary>
    private static void PublishApi(RealEngine engine, TestMavenRepository repository)
    {
        var release = TestTargets
            .FlinkEngines()
            .Single(each => each.Version == engine.Version)
            .Release;
        var folder = Path.Combine(engine.Folder, "lib/python3.11/site-packages/pyflink/lib");
        void Publish(string artifact, string pattern) =>
            repository.AddJar(
                $"org.apache.flink:{artifact}:{release}",
                File.ReadAllBytes(Directory.GetFiles(folder, pattern).Single())
            );

        Publish("flink-table-api-java-bridge", "flink-table-api-java-uber-*.jar");
        Publish("flink-streaming-java", "flink-dist-*.jar");
    }

    private Workspace Job(RealEngine engine)
    {
        var workspace = new Workspace(sdk).WriteProject(
            $"<FlinkVersion>{engine.Version}</FlinkVersion>",
            """<JavaSource Include="Shout.java" />"""
        );
        workspace.Write(
            "Shout.java",
            """
            package com.example;

            import org.apache.flink.table.functions.ScalarFunction;
            import org.apache.flink.util.Preconditions;

            public class Shout extends ScalarFunction {
                public String eval(String text) {
                    return Preconditions.checkNotNull(text) + "!";
                }
            }
            """
        );
        workspace.Write(
            "main.py",
            """
            import pandas
            from pyflink.common import Row, Types
            from pyflink.datastream import StreamExecutionEnvironment
            from pyflink.table import DataTypes, StreamTableEnvironment
            from pyflink.table.udf import udf


            @udf(result_type=DataTypes.BIGINT(), func_type="pandas")
            def width(words: pandas.Series) -> pandas.Series:
                return words.str.len() * 10


            env = StreamExecutionEnvironment.get_execution_environment()
            env.set_parallelism(1)
            cities = env.from_collection(["oslo", "lima", "rosario"], Types.STRING()).map(
                lambda city: Row(city.upper()), Types.ROW_NAMED(["city"], [Types.STRING()]))

            table_env = StreamTableEnvironment.create(env)
            table_env.create_java_temporary_system_function("shout", "com.example.Shout")
            table_env.create_temporary_system_function("width", width)
            table_env.create_temporary_view("cities", cities)
            table = table_env.sql_query("SELECT shout(city), width(city) FROM cities")
            table_env.to_data_stream(table).print()
            env.execute()
            """
        );
        return workspace;
    }
}
