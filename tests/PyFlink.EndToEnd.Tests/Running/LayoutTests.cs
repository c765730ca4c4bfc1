namespace PyFlink.EndToEnd.Tests.Running;

[Collection(Engines.Collection)]
public sealed class LayoutTests(PackedSdk sdk)
{
    [Theory]
    [InlineData("1.20", "src/")]
    [InlineData("2.2", "")]
    public async Task An_entry_inside_a_package_runs_with_one_set_of_names(
        string flink,
        string root
    )
    {
        using var workspace = new Workspace(sdk).Use(RealEngine.Flink(flink));
        workspace.WriteProject(
            $"<FlinkVersion>{flink}</FlinkVersion><PythonEntry>{root}shop/job.py</PythonEntry>",
            """<PythonRoot Include="parts" />"""
        );
        workspace.Write($"{root}shop/__init__.py", "");
        workspace.Write($"{root}shop/types.py", "FACTOR = 2\n");
        workspace.Write(
            "parts/acme/labels.py",
            "def label(n):\n    return f'{__name__} {10 // n}'\n"
        );
        workspace.Write(
            $"{root}shop/job.py",
            """
            import sys
            from pyflink.table import EnvironmentSettings, TableEnvironment
            from pyflink.table.udf import udf
            from acme.labels import label

            @udf(result_type="STRING")
            def f(n):
                from .types import FACTOR
                return label(n * FACTOR)

            if __name__ == "__main__":
                t = TableEnvironment.create(EnvironmentSettings.in_streaming_mode())
                t.create_temporary_function("f", f)
                t.execute_sql("CREATE TABLE o (s STRING) WITH ('connector' = 'print')")
                t.execute_sql(f"INSERT INTO o SELECT f(n) FROM (VALUES {sys.argv[1]}) AS v(n)")
            """
        );

        Assert.Equal(["acme.labels 5"], await workspace.RunJobAsync("--", "1"));

        if (root.Length > 0)
        {
            var output = await workspace.FailAsync(
                Problems.JobFailed,
                "run",
                "--no-build",
                "--",
                "0"
            );
            Assert.Contains("parts/acme/labels.py(2): error", output);
            Assert.Contains(workspace["src/shop/job.py"], output);
            Assert.DoesNotContain("pyflink_start", output);
        }
    }
}
