namespace PyFlink.EndToEnd.Tests.Running;

/// <summary>Scripts for the tests. The lines that a test adds begin at line 4.</summary>
internal static class Jobs
{
    public static string Table(string lines) =>
        $"""
            from pyflink.table import DataTypes, EnvironmentSettings, TableEnvironment, udf
            t = TableEnvironment.create(EnvironmentSettings.in_streaming_mode())
            t.execute_sql("CREATE TABLE console (n INT) WITH ('connector' = 'print')")
            {lines}
            """;

    public static string Stream(string lines) =>
        $"""
            from pyflink.common import Types
            from pyflink.datastream import StreamExecutionEnvironment
            env = StreamExecutionEnvironment.get_execution_environment()
            {lines}
            """;

    /// <summary>
    /// Prints what a function <c>f</c>, which the lines define, makes of 1 and 2.
    /// </summary>
    public static string Calling(string lines) =>
        Table(
            $"""
            {lines}
            t.create_temporary_function("f", udf.udf(f, result_type=DataTypes.INT()))
            t.execute_sql("INSERT INTO console SELECT f(n) FROM (VALUES (1), (2)) AS s(n)")
            """
        );
}
