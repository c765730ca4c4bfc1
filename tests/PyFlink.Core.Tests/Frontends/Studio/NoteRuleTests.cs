using System.Text.Json.Nodes;

namespace PyFlink.Core.Tests.Frontends.Studio;

/// <summary>
/// An expectation lists diagnostics as "code@paragraph:line". An empty one is a near miss.
/// </summary>
public class NoteRuleTests
{
    private const string Python = "%flink.pyflink\n",
        Scala = "%flink\n",
        Sql = "%flink.ssql\n";

    [Theory]
    [InlineData("%sh\nls", "6010@2:1")]
    [InlineData("%flink.bsql\nSELECT ${a}", "6010@2:1 6017@2:2")]
    [InlineData("%flink.bsql\n", "")]
    [InlineData("%md(\n${a} z.input() SELECT 1", "")]
    [InlineData("%flink.ssql(parallelism=2)\nUSE MODULES core", "6019@2:1")]
    [InlineData("%flink.ssql(type=update,jobName=parallelism)\nUSE MODULES core", "")]
    [InlineData(Sql + "CREATE TABLE c (x INT) WITH ('a' = 'b)", "6004@2:2")]
    [InlineData(Sql + "\nCREATE TABLE c (x INT", "6004@2:3")]
    [InlineData(Python + "if a:", "6004@2:2")]
    [InlineData(Python + "print(1)\nprint 'a'", "6004@2:3")]
    [InlineData(Python + "a = 1\n  b = 2", "6004@2:3")]
    [InlineData(Python + "  a = {1:\n  2}  # trimmed, as Zeppelin does", "")]
    [InlineData(Scala + "val a = {\n/* /* */ } */", "6004@2:2")]
    [InlineData(Scala + "val a = ('(', 'b, '\\'', \"\"\"(\"\"\"\")", "")]
    public void Paragraphs(string paragraph, string expected) =>
        AssertBeforeInsert(paragraph, expected);

    [Theory]
    [InlineData(Sql + "-- ${a=1}\nSET 'a' = '$${b}'", "6017@2:2 6017@2:3")]
    [InlineData(Scala + "val a = 1\nprintln(s\"${a}\")", "6017@2:3")]
    [InlineData("%flink(form=native)\nval a = 1\nprintln(s\"${a}\")", "")]
    [InlineData(Python + "a = '${b}'", "")]
    [InlineData("%pyflink(form=simple)\na = '${b}'", "6017@2:2")]
    [InlineData(Python + "a = z.textbox('b')", "6017@2:2")]
    [InlineData(Sql + "SET 'a' = '$.b{c}'", "")]
    public void Forms(string paragraph, string expected) => AssertBeforeInsert(paragraph, expected);

    [Theory]
    [InlineData(
        Python + "z.show(1)\nz['a'] = 1\nb = z['a']\nprint(f'{z.get(1)}')\nf(z)",
        "6013@2:2 6013@2:3 6012@2:4 6012@2:5 6012@2:6"
    )]
    [InlineData(Python + "z = z.get('a')\nz.get('a')", "6012@2:2")]
    [InlineData(Python + "def f(z): return z.get(1)\nz.get(1)", "6012@2:3")]
    [InlineData(
        Python
            + "a = 'z.get()'  # z.get()\nb.z.get(z=1)\nc = [z.a for z in d]\ne = lambda x, z: z.a",
        ""
    )]
    [InlineData(Python + "with open(a) as z:\n    z.read()", "")]
    [InlineData(Python + "x, y, z = p\nprint(z)", "")]
    [InlineData(Python + "def f():\n    for z in a:\n        print(z)\nclass P:\n    z: int", "")]
    [InlineData(
        Scala + "z.put(\"a\", 1)\nz show t\nval a = z.get(\"a\")",
        "6013@2:2 6013@2:3 6012@2:4"
    )]
    [InlineData(
        Scala
            + "a.map(z => z.b)\na.map { case (y, z) => z.b }\nf(z = 'z)\ncase class P(z: Int)\n"
            + "\"z.get\" // z.get",
        ""
    )]
    [InlineData(Scala + "val (y, z) = p\nz.get", "")]
    public void The_Zeppelin_context(string paragraph, string expected) =>
        AssertBeforeInsert(paragraph, expected);

    [Theory]
    [InlineData(
        Python + "b_env.a\nf(bt_env, bt_env_2)\nst_env_2.a",
        "6020@2:2 6020@2:3 6020@2:3 6021@2:4"
    )]
    [InlineData(
        Python + "from pyflink.table import BatchTableEnvironment\ns.use_old_planner()",
        "6020@2:2 6021@2:3"
    )]
    [InlineData(Python + "'b_env' # st_env_2\nmy_b_env = a.bt_env\nbenv.a\nb_env = 1\nb_env.a", "")]
    [InlineData(
        Scala + "btenv.a\nstenv_2.a\nval e = ExecutionEnvironment.getExecutionEnvironment",
        "6020@2:2 6021@2:3 6020@2:4"
    )]
    [InlineData(
        Scala
            + "\"benv\" /* stenv_2 */\nval e = StreamExecutionEnvironment.getExecutionEnvironment",
        ""
    )]
    [InlineData(Sql + "SET execution.runtime-mode = BATCH", "6020@2:2")]
    [InlineData(
        "%ipyflink\n!pip install it's\nif a:\n    b = !ls\n%timeit f()\nget_ipython().a",
        "6022@2:2 6022@2:4 6022@2:5 6022@2:6"
    )]
    [InlineData("%ipyflink\n%%sh\necho it's $HOME", "6022@2:2")]
    [InlineData("%ipyflink\na = (b\n% c\n!= d)\ne = '''\n!ls\n%time'''", "")]
    [InlineData(
        "%ipyflink\n\npip install kafka-python\nif a:\n    # b\n    conda install z=1\ncd tmp",
        "6022@2:3 6022@2:6 6022@2:7"
    )]
    [InlineData(
        "%ipyflink\nimport time as t\nrun and f()\nenv = 1\nwith (\n  # a\n  cat as c):\n  pass",
        ""
    )]
    public void Environments_and_IPython(string paragraph, string expected) =>
        AssertBeforeInsert(paragraph, expected);

    [Theory]
    [InlineData("senv.addSource(s).map((o: Order) => o.id)", "6023@2:3")]
    [InlineData("senv.addSource(s).filter { case Order(id) => id > 0 }", "6023@2:3")]
    [InlineData(
        "val orders = senv.fromElements(Order(1))\norders\n  .rebalance\n  .filter(_.id > 0)",
        "6023@2:6"
    )]
    [InlineData(
        "val all = List(Order(1))\nsenv.fromCollection(all).map(o => o.id).map(_ + 1)",
        "6023@2:4"
    )]
    [InlineData("stenv.from(\"a\").toDataStream[Order].keyBy(_.id)", "6023@2:3")]
    [InlineData("senv.fromElements(1).map(Order(_)).map(_.id)", "6023@2:3")]
    [InlineData("def id(o: Order) = o.id\nsenv.addSource(s).map(id)", "6023@2:4")]
    [InlineData(
        "class M extends MapFunction[Order, Int]\nsenv.addSource(s).map(new M)",
        "6023@2:4"
    )]
    [InlineData("def f(in: DataStream[Order]) = in.map((o: Order) => 1)", "6023@2:3")]
    [InlineData("senv.fromElements(1).map(n => Order(n)).keyBy(0).print()", "")]
    [InlineData("List(Order(1)).map((o: Order) => o.id)", "")]
    [InlineData("senv.fromElements(\"Order(1)\").filter((s: String) => true)", "")]
    public void Case_classes(string code, string expected) =>
        AssertBeforeInsert($"{Scala}case class Order(id: Int)\n{code}", expected);

    [Theory]
    [InlineData(
        "select 1;\nWITH w AS (SELECT 1) SELECT * FROM w;\n(SELECT 1);\nVALUES (1)",
        "6030@2:2 6030@2:3 6030@2:4 6030@2:5"
    )]
    [InlineData("CREATE VIEW v AS SELECT ';select 1' AS `;select` FROM a -- ; select 1", "")]
    [InlineData(
        "DESCRIBE a;\nshow tables;\nEXPLAIN INSERT INTO b SELECT 1",
        "6034@2:2 6034@2:3 6034@2:4"
    )]
    [InlineData("SELCT 1;\nSET a;\nDELETE FROM a", "6033@2:2 6033@2:3 6033@2:4")]
    [InlineData("INSERT INTO b SELECT 1", "6032@3:2")]
    [InlineData("CREATE TABLE c WITH ('a' = 'b') AS SELECT * FROM a", "6014@3:2")]
    [InlineData("CREATE TABLE c (x INT, y AS x + 1)", "")]
    public void Statements(string sql, string expected) => AssertBeforeInsert(Sql + sql, expected);

    [Theory]
    [InlineData(Sql + "INSERT INTO b SELECT 1;\nDROP TABLE a;\nSET 'a' = 'b'", "6031@2:3 6031@2:4")]
    [InlineData(Sql + "SET 'a' = 'b';\nINSERT INTO b SELECT 1;\nINSERT INTO b SELECT 2", "")]
    [InlineData(
        Sql + "EXECUTE STATEMENT SET BEGIN\nINSERT INTO b SELECT 1;\nINSERT INTO b SELECT 2;\nEND;",
        ""
    )]
    [InlineData(Sql + "BEGIN STATEMENT SET;\nINSERT INTO b SELECT 1;\nEND;", "")]
    [InlineData(Sql + "-- nothing", "6015")]
    [InlineData(Python + "print(1)", "6016")]
    [InlineData(
        Python + "t = st_env.from_path('a')\nt.execute_insert('b')\ns_env.execute()",
        "6014@2:4"
    )]
    [InlineData(
        Python
            + "q = 'insert into b select 1'\nst_env.execute_sql(q)\n"
            + "st_env.execute_sql('SELECT 1').print()",
        "6014@2:4"
    )]
    [InlineData(
        Python
            + "def run():\n    s_env.execute()\nif __name__ == '__main__':\n    run()\n    run()",
        "6014@2:6"
    )]
    [InlineData(
        Python + "for n in names:\n    st_env.execute_sql(f'INSERT INTO {n} SELECT 1')",
        "6016@2:3"
    )]
    [InlineData(Python + "if a:\n    s_env.execute()\nelse:\n    s_env.execute_async()", "")]
    [InlineData(
        Python
            + "s = st_env.create_statement_set()\ns.add_insert_sql('INSERT INTO b SELECT 1')\n"
            + "cursor.execute('a')\ns.execute()",
        ""
    )]
    [InlineData(
        Python
            + "st_env.execute_sql('SHOW TABLES').print()\n'''s_env.execute()'''\ns_env.execute()",
        ""
    )]
    [InlineData(Python + "st_env.execute_sql(read('job.sql'))", "")]
    [InlineData(
        Scala
            + "stenv.executeSql(\"\"\"\n  |INSERT INTO b SELECT 1\"\"\".stripMargin)\nsenv.execute",
        "6014@2:4"
    )]
    [InlineData(
        Scala
            + "def run(): Unit = { senv.execute() }\nif (a)\n  run()\nelse\n  senv.execute()\n"
            + "pool.execute(task)",
        ""
    )]
    public void One_job(string paragraph, string expected) =>
        Assert.Equal(expected, NoteCheck.Of(TestNote.Tables, paragraph).Summary());

    [Theory]
    [InlineData(
        Sql
            + "CREATE VIEW v AS SELECT * FROM c,\n"
            + "d AS e JOIN db.`f g` ON 1 = 1 WHERE x IN (SELECT x FROM h)",
        "c d db.f g h"
    )]
    [InlineData(
        Sql
            + "CREATE VIEW v AS SELECT * FROM TABLE(TUMBLE(TABLE c, DESCRIPTOR(t), "
            + "INTERVAL '1' DAY))",
        "c"
    )]
    [InlineData(
        Sql
            + "CREATE TABLE c WITH ('a' = 'b') LIKE d; DROP TABLE e; DROP TABLE IF EXISTS f; "
            + "USE g; USE CATALOG hive",
        "d e g hive"
    )]
    [InlineData(
        Sql
            + "CREATE VIEW v AS SELECT * FROM c; CREATE TABLE c (x INT); CREATE "
            + "VIEW w AS SELECT * FROM A",
        "c A"
    )]
    [InlineData(
        Sql
            + "CREATE VIEW v AS WITH w AS (SELECT 1), "
            + "y (z) AS (SELECT 2) SELECT EXTRACT(DAY FROM t), x IS DISTINCT FROM u "
            + "FROM w, y, UNNEST(q), LATERAL TABLE(f(x)), default_database.a /*+ H(i, "
            + "j) */ WHERE k LIKE l GROUP BY m, n",
        ""
    )]
    [InlineData(
        Sql
            + "CREATE CATALOG k WITH ('type' = 'jdbc'); CREATE VIEW v AS SELECT * FROM k.d.c; USE "
            + "CATALOG k; DROP TABLE e",
        ""
    )]
    [InlineData(
        Python
            + "st_env.create_temporary_view('c', t)\nst_env.execute_sql('CREATE TABLE d (x INT)')\n"
            + "st_env.sql_query('SELECT * FROM c, d, e')\nst_env.from_path('f')",
        "e f"
    )]
    [InlineData(
        Python + "st_env.execute_sql('CREATE TABLE {0} (x INT)'.format(n))\nst_env.from_path('c')",
        ""
    )]
    [InlineData(
        Scala
            + "stenv.registerDataStream(\"c\", s, 'x)\nstenv.sqlQuery(s\"SELECT * FROM c, $t\")\n"
            + "stenv.from(\"d\")",
        "d"
    )]
    public void Tables_that_are_not_created(string paragraph, string expected) =>
        Assert.Equal(
            expected,
            string.Join(
                ' ',
                NoteCheck
                    .Of(TestNote.Tables, paragraph, TestNote.Insert)
                    .Reported.Select(diagnostic =>
                        diagnostic.Code == Problems.TableNotCreated.Code
                            ? diagnostic.Cause.Split('\'')[1]
                            : diagnostic.ToString()
                    )
            )
        );

    [Fact]
    public void Python_and_Scala_do_not_mix_unless_one_is_disabled_or_empty()
    {
        var note = TestNote.Json(
            TestNote.Tables,
            Python + "a = 1",
            "val b = 1",
            TestNote.Insert,
            Scala + "// nothing"
        );
        NoteCheck
            .OfJson(TestNote.Text(note))
            .Has(Problems.PythonWithScala, "Python in paragraph 2 and Scala in paragraph 3");

        note["paragraphs"]![2]!["config"] = new JsonObject { ["enabled"] = false };
        NoteCheck.OfJson(TestNote.Text(note)).IsSilent();
    }

    [Fact]
    public void A_note_needs_code() =>
        Assert.Equal("6018", NoteCheck.Of("%md text", null, Sql, Python + "# nothing").Summary());

    [Fact]
    public void Saved_forms_count_and_Studios_build_record_does_not()
    {
        var note = TestNote.Json(TestNote.Tables, TestNote.Insert, "%md $${shown}");
        note["noteParams"] = new JsonObject { ["kda.deploy-as-application.app-name"] = "app" };
        note["noteForms"] = new JsonObject { ["shown"] = new JsonObject() };
        NoteCheck.OfJson(TestNote.Text(note)).IsSilent();

        note["noteForms"]!["region"] = new JsonObject();
        note["paragraphs"]![1]!["settings"] = new JsonObject
        {
            ["forms"] = new JsonObject { ["age"] = new JsonObject() },
        };
        Assert.Equal("6017@2:1 6017", NoteCheck.OfJson(TestNote.Text(note)).Summary());
    }

    [Fact]
    public void A_violation_names_the_files_line_and_the_paragraphs()
    {
        var note = TestNote.Json(TestNote.Tables, TestNote.Insert, Sql + "\n-- look\nSELECT 1");
        note["paragraphs"]![2]!["title"] = "Preview";

        Assert.StartsWith(
            "note.zpln(10): error PYFL6030: In paragraph 3 (Preview), line 4: ",
            NoteCheck.OfJson(TestNote.Text(note)).Has(Problems.BareSelect).ToString()
        );
    }

    /// <summary>
    /// The verdicts are model-labelled. A number alone is a code that applies to the note as a
    /// whole.
    /// </summary>
    [Theory]
    [InlineData("aws-udf-mask-streaming", "6019@1")]
    [InlineData("aws-replicator", "6030@7")]
    [InlineData("aws-udf-mask-interactive", "6019@1 6030@3 6030@4 6030@6 6030@9")]
    [InlineData("aws-market-data-feed", "6010@1 6030@3 6030@4")]
    [InlineData("aws-msk-iam-datagen", "6011@7 6019@8 6019@9 6030@9")]
    [InlineData("aws-udf-data-producer", "6016")]
    [InlineData("zeppelin-tutorial-1", "6020@2 6014@3")]
    [InlineData(
        "zeppelin-tutorial-3",
        "6030@3 6019@4 6030@4 6019@5 6013@5 6011@6 6019@6 6013@6 6016"
    )]
    [InlineData("zeppelin-tutorial-4", "6010@2 6030@6")]
    [InlineData("zeppelin-tutorial-5", "6019@3 6030@3 6019@4 6030@4 6019@5 6030@5 6016")]
    [InlineData(
        "zeppelin-tutorial-7",
        "6010@2 6010@3 6010@4 6017@4 6010@5 6017@5 6020@6 6011@7 6020@7 6010@8 6010@9 6010@10"
    )]
    [InlineData("zeppelin-tutorial-8", "6020@2 6021@2 6013@7 6016")]
    public void Real_notes_get_their_verdicts(string name, string expected) =>
        Assert.Equal(
            expected,
            string.Join(
                ' ',
                NoteCheck
                    .OfJson(File.ReadAllText(RealInputs.Shared($"data/notes/{name}.zpln")))
                    .Summary()
                    .Split(' ')
                    .Select(each => each.Split(':')[0])
                    .Distinct()
            )
        );

    private static void AssertBeforeInsert(string paragraph, string expected) =>
        Assert.Equal(expected, NoteCheck.Of(TestNote.Tables, paragraph, TestNote.Insert).Summary());
}
