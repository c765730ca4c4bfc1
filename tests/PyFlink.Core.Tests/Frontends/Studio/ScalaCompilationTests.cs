using PyFlink.Core.Frontends.Studio;

namespace PyFlink.Core.Tests.Frontends.Studio;

public sealed class ScalaCompilationTests : IDisposable
{
    private readonly TestProject _project = new TestProject()
        .Add("StudioNote", "note.zpln")
        .Set("FlinkMainClass", "studio.Main");
    private readonly TestMavenRepository _repository;

    public ScalaCompilationTests() => _repository = TestMavenRepository.For(_project);

    public void Dispose() => _project.Dispose();

    [Fact]
    public async Task A_note_becomes_a_jar_that_makes_its_calls_in_order()
    {
        await InstallScalaAsync();
        var (awkward, huge) = (
            "INSERT INTO b SELECT '\"\"\"\\u0022\\\né😀$a\u0001'",
            $"INSERT INTO b SELECT '{new string('é', 40_000)}'"
        );
        _project
            .Set(
                "FlinkCachePath",
                _project.Root["cache é #%;: 'x'".Replace(':', Path.PathSeparator)]
            )
            .Set("TargetPath", "bin/app.jar");
        var note = TestNote.Json(
            "%ssql SET 'a' = 'b'; RESET; CREATE TABLE b (\nx INT)",
            """
            import java.util.Date
            class Upper extends ScalarFunction { def eval(data: String) = data.toUpperCase }
            val data = 2
            class Local { def value = data }
            stenv.createTemporarySystemFunction("upper", classOf[Upper])
            if (data == 2)
              senv.fromElements(1)
                .map(_ + data)
                .print()
            """,
            "import java.sql.Date\nval stenv = 1\nval data = \"again\"\n"
                + "println(data + new Local().value + classOf[Date].getName)\n"
                + "z.show(data, streamType = \"update\")",
            $"%ssql {awkward}; {huge}"
        );
        note["paragraphs"]![1]!["title"] = "\\u000a sys.exit(1)";

        await BuildAsync(
            TestNote.Text(note),
            Steps.Note,
            ScalaCompilation.RunAsync,
            Steps.Shade,
            Steps.Package
        );

        Assert.Equal("6013@3:5", _project.Log.Summary());
        Assert.Equal(
            "set a b\nremove a\nsql CREATE TABLE b (\nx INT)\n"
                + $"function upper studio.Main$Upper\n3\nagain2java.sql.Date\ninsert {awkward}\n"
                + $"insert {huge}\nexecute\n",
            await Judges.RunAsync(
                "java",
                "-Dfile.encoding=UTF-8",
                "-Dstdout.encoding=UTF-8",
                "-jar",
                _project.Root["app/bin/app.jar"]
            )
        );
    }

    [Fact]
    public async Task The_compilers_errors_point_at_the_paragraph()
    {
        await InstallScalaAsync();

        await BuildAsync(
            TestNote.Of(
                TestNote.Tables,
                "%flink\nimport com.example.Missing\n\nval a: Int = \"b\"",
                TestNote.Insert
            ),
            Steps.Note,
            ScalaCompilation.RunAsync
        );

        Assert.Equal("6051@2:2 6051@2:4", _project.Log.Summary());
        Assert.Contains("add its jar", _project.Log.Reported[0].Fix);
        Assert.Contains("required: Int", _project.Log.Reported[1].Cause);
    }

    [Fact]
    public async Task The_builds_checks_see_the_SQL_of_a_Scala_note()
    {
        _project.Set("TargetPath", "bin/app.jar");

        await BuildAsync(
            TestNote.Of(
                "println(1)",
                TestNote.Tables.Replace("blackhole", "kafka"),
                TestNote.Insert
            ),
            Steps.Note,
            Steps.Shade,
            Steps.Package
        );

        Assert.Matches("^5...@2:3$", _project.Log.Summary());
        Assert.False(File.Exists(_project.Root["app/bin/app.jar"]));
    }

    [Theory]
    [InlineData("1.20", "needs Java")]
    [InlineData("2.2", "Flink 2.2 does not have")]
    public async Task What_is_missing_is_named(string flink, string cause)
    {
        _project.Set("FlinkVersion", flink);

        await Expect.ThrowsAsync(
            Problems.ScalaUnavailable,
            () => BuildAsync(TestNote.Of("senv.execute()"), Steps.Note, ScalaCompilation.RunAsync),
            cause
        );
    }

    private async Task InstallScalaAsync()
    {
        _project.Set("ScalaVersion", await TestScala.AddToAsync(_repository));
        _project.Variables["PATH"] = Path.GetDirectoryName(Judges.Command("java").Program)!;
    }

    private async Task BuildAsync(string note, params Step[] steps)
    {
        _project.Write("note.zpln", note);
        var context = _project.Context();
        foreach (var step in steps)
        {
            context = context with
            {
                Project = context.Project.With(
                    context.Log.HasErrors ? [] : await step(context, Cancellation)
                ),
            };
        }
    }
}
