using System.Text.Json.Nodes;
using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Platforms.ManagedFlink;

namespace PyFlink.Core.Tests.Frontends.Studio;

public sealed class NoteCompilationTests : IDisposable
{
    /// <summary>A stand-in for pyflink that prints the name and strings of each call.</summary>
    private const string Recorder = """
        import json, runpy, sys, types, warnings
        warnings.simplefilter("error")
        class Recorded:
            def __init__(self, name): self.name = name
            def __getattr__(self, name): return Recorded(name)
            def __call__(self, *arguments):
                print(json.dumps([self.name, *(each for each in arguments if isinstance(each, str))]))
                return self
        exports = {"datastream": ["StreamExecutionEnvironment"], "table": ["StreamTableEnvironment", "DataTypes"], "table.udf": ["udf"],
                   "common": ["Row"], "table.catalog": [], "table.descriptors": [], "table.window": ["Tumble"], "java_gateway": ["get_gateway"]}
        modules = {"pyflink": [], "py4j": [], "py4j.java_gateway": ["java_import"], **{"pyflink." + k: v for k, v in exports.items()}}
        for module, names in modules.items():
            sys.modules[module] = types.ModuleType(module)
            vars(sys.modules[module]).update({name: Recorded(name) for name in names})
        runpy.run_path(sys.argv[1], run_name="__main__")
        """;

    private readonly TestProject _project = new TestProject().Add("StudioNote", "note.zpln");

    public void Dispose() => _project.Dispose();

    [Fact]
    public async Task Paragraphs_become_calls_in_their_order()
    {
        var calls = await RecordAsync(
            "%md Skipped",
            "%ssql SET 'a' = 'it''s';\nSET b.c=s3://d/e ;\n"
                + "CREATE TABLE t (x INT); -- why\nDESCRIBE t",
            "%pyflink\nfrom __future__ import annotations\ndef f(x: Unknown): pass\n"
                + "st_env.register('f', udf(f, DataTypes.INT()))\nz.show(Row)\nz['a'] = 1",
            "%ssql RESET 'b.c'; SET 'f'='g'; RESET;\nINSERT INTO t SELECT 1;\n"
                + "EXECUTE INSERT INTO t SELECT 2;",
            "%ipyflink java_import(gateway, 'last')"
        );

        Assert.Equal(
            [
                "get_execution_environment",
                "create",
                "get_gateway",
                "set|a|it's",
                "set|b.c|s3://d/e",
                "execute_sql|CREATE TABLE t (x INT)",
                "INT",
                "udf",
                "register|f",
                "remove_config|b.c",
                "set|f|g",
                "remove_config|a",
                "remove_config|f",
                "create_statement_set",
                "add_insert_sql|INSERT INTO t SELECT 1",
                "add_insert_sql|INSERT INTO t SELECT 2",
                "execute",
                "java_import|last",
            ],
            calls.Where(call => call is not ("get_config" or "get_configuration"))
        );
    }

    [Fact]
    public async Task Sql_keeps_Zeppelins_environment_when_Python_takes_its_name() =>
        Assert.Equal(
            "execute",
            (await RecordAsync("%pyflink st_env = None", TestNote.Tables, TestNote.Insert))[^1]
        );

    [Fact]
    public async Task Text_stays_text()
    {
        string[] texts =
        [
            "\\",
            "\"",
            "\"\"\"\n\"\"\"\"",
            "''''''",
            "\\n\\N{x}\\u0041\\\n",
            "{a} %s",
            "\0\u001b\f\u2028é😀",
            "\")\nimport os; os.abort() #",
        ];
        var statements = texts.Select(text => $"INSERT INTO b SELECT '{text}' AS \"x\"").ToList();
        var note = TestNote.Json(TestNote.Tables, "%ssql " + string.Join(';', statements));
        note["paragraphs"]![1]!["title"] = "coding: nonsense\rraise SystemExit(1)\0";

        var calls = await RunAsync(await CompileAsync(TestNote.Text(note)));

        Assert.Equal(
            statements.Select(sql => "add_insert_sql|" + sql),
            calls.Where(call => call.StartsWith("add_", StringComparison.Ordinal))
        );
    }

    [Fact]
    public async Task Scala_that_only_registers_Java_functions_is_translated()
    {
        var calls = await RecordAsync(
            TestNote.Tables,
            """
            import com.example.{Mask, Outer => Renamed}
            import com.example.more._
            val hash = new Hash
            stenv.registerFunction("mask", new Mask()); stenv.registerFunction("mask", hash)
            stenv.createTemporaryFunction("inner",
              classOf[Renamed.Inner])
            """,
            TestNote.Insert
        );

        Assert.Equal(
            [
                "create_java_temporary_system_function|mask|com.example.Mask",
                "drop_temporary_system_function|mask",
                "create_java_temporary_system_function|mask|com.example.more.Hash",
                "create_java_temporary_function|inner|com.example.Outer$Inner",
            ],
            calls.Where(call => call.Contains("function", StringComparison.Ordinal))
        );
    }

    [Fact]
    public async Task A_registered_function_needs_a_jar()
    {
        var note = TestNote.Of(
            TestNote.Tables,
            "stenv.registerFunction(\"f\", new a.F())",
            TestNote.Insert
        );
        await CompileAsync(note);
        _project.Log.Has(Problems.FunctionWithoutJar, "a.F", "paragraph 2");

        _project.Add("JarReference", "f.jar");
        await CompileAsync(note);
        _project.Log.IsSilent();
    }

    [Theory]
    [InlineData("stenv.registerFunction(\"f\", new a.F(3))")]
    [InlineData("class F extends ScalarFunction\nstenv.registerFunction(\"f\", new F())")]
    public async Task Other_Scala_is_left_to_the_compiler(string code) =>
        Assert.Equal(
            "ScalaNote",
            (await CompileAsync(TestNote.Of(TestNote.Tables, code, TestNote.Insert))).Kind
        );

    [Fact]
    public async Task The_map_leads_back_to_the_paragraph()
    {
        var entry = await CompileAsync(
            TestNote.Of(TestNote.Tables, "%pyflink\n\na = 1\nimport boto3", TestNote.Insert)
        );

        var (lines, map) = (
            File.ReadAllLines(entry.Include).ToList(),
            SourceMap.Read(entry["SourceMap"].Text!)
        );
        Assert.Equal(
            new(new(_project.Root["app/note.zpln"], 7), "paragraph 2, line 4"),
            map.Find(lines.IndexOf("import boto3") + 1)
        );
        Assert.Equal(
            "paragraph 1, line 3",
            map.Find(
                lines.FindIndex(line => line.Contains("blackhole", StringComparison.Ordinal)) + 1
            ).Description
        );
    }

    [Fact]
    public async Task The_builds_checks_point_at_the_paragraph()
    {
        var entry = await CompileAsync(
            TestNote.Of(
                "%ssql\nCREATE TABLE b (x STRING COMMENT '\\\"')\nWITH (\n"
                    + "'connector' = 'kafka');\nINSERT INTO b SELECT 1",
                "%pyflink\n\nimport boto3"
            )
        );
        var context = _project.Context();
        context = context with
        {
            Project = context.Project.With([entry, .. await Steps.Shade(context, Cancellation)]),
        };

        await ApplicationZip.RunAsync(context, Cancellation);

        Assert.Matches("^5...@2:3 5...@1:4$", _project.Log.Summary());
        Assert.All(_project.Log.Reported, diagnostic =>
            Assert.Equal(_project.Root["app/note.zpln"], diagnostic.Location!.File)
        );
    }

    [Fact]
    public async Task A_demoted_rule_leaves_its_statement_out()
    {
        _project.Write(
            "note.zpln",
            TestNote.Of(TestNote.Tables, "%ssql SELECT 42", TestNote.Insert)
        );
        Assert.Empty(await Steps.Note(_project.Context(), Cancellation));

        var entry = Assert.Single(
            await Steps.Note(
                _project.Set("WarningsNotAsErrors", "PYFL6030").Context(),
                Cancellation
            )
        );
        Assert.DoesNotContain("42", File.ReadAllText(entry.Include));
    }

    [Fact]
    public async Task A_project_has_one_note_that_exists()
    {
        await Expect.ThrowsAsync(
            Problems.MissingFile,
            () => Steps.Note(_project.Context(), Cancellation),
            "note.zpln"
        );
        await Expect.ThrowsAsync(Problems.SeveralNotes, () =>
            Steps.Note(_project.Add("StudioNote", "b.zpln").Context(), Cancellation)
        );
    }

    [Fact]
    public async Task A_real_note_runs()
    {
        var calls = await RunAsync(
            await CompileAsync(
                File.ReadAllText(RealInputs.Shared("data/notes/aws-udf-mask-streaming.zpln"))
            )
        );

        Assert.Equal(
            "create_java_temporary_system_function|MaskPhoneNumber|"
                + "com.mycompany.app.MaskPhoneNumber",
            calls[2]
        );
        Assert.Equal(
            [
                .. Enumerable.Repeat("execute_sql", 6),
                "create_statement_set",
                "add_insert_sql",
                "execute",
            ],
            calls.Skip(3).Select(call => call.Split('|')[0])
        );
    }

    private static async Task<List<string>> RunAsync(ProjectItem entry) =>
        [
            .. (await Judges.RunAsync("python3", "-c", Recorder, entry.Include))
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line =>
                    string.Join('|', JsonNode.Parse(line)!.AsArray().GetValues<string>())
                ),
        ];

    private async Task<List<string>> RecordAsync(params string[] paragraphs) =>
        await RunAsync(await CompileAsync(TestNote.Of(paragraphs)));

    private async Task<ProjectItem> CompileAsync(string json)
    {
        _project.Write("note.zpln", json);
        var items = await Steps.Note(_project.Context(), Cancellation);
        Assert.False(_project.Log.HasErrors, string.Join('\n', _project.Log.Reported));
        return items[^1];
    }
}
