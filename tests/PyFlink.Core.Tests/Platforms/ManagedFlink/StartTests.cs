using PyFlink.Core.Tests.Engines.Flink.Rules;

namespace PyFlink.Core.Tests.Platforms.ManagedFlink;

/// <summary>What the service refuses at the start. A test's code begins at line 5.</summary>
public sealed class StartTests : IDisposable
{
    private const string Start = """
        import os, sys, threading
        from pyflink.datastream import StreamExecutionEnvironment
        env = StreamExecutionEnvironment.get_execution_environment()
        t = StreamTableEnvironment.create(env)

        """;

    private const string Insert = "t.execute_sql('INSERT INTO b SELECT 1')";

    private readonly TestApplication _app = new();

    public void Dispose() => _app.Dispose();

    [Theory]
    [InlineData($"{Insert}\n{Insert}\n{Insert}", 6)]
    [InlineData("env.execute('a')\nenv.execute_async('b')", 6)]
    [InlineData($"{Insert}\nt.execute_sql(f'''\n  -- totals\n  insert into {{b}} select 1''')", 6)]
    [InlineData(
        "sql = 'INSERT INTO %s SELECT 1'\nt.execute_sql(sql % a)\nt.execute_sql(sql % b)",
        7
    )]
    [InlineData(
        "s = t.create_statement_set()\ns.execute()\nt.from_path('a').execute_insert('b')",
        7
    )]
    [InlineData($"t.execute_sql('CREATE TABLE c AS SELECT 1')\n{Insert}", 6)]
    [InlineData("for b in ('x', 'y'):\n  t.execute_sql('INSERT INTO {} SELECT 1'.format(b))", 6)]
    [InlineData("def run(e):\n  e.execute()\nrun(env)\nrun(e=env)", 8)]
    [InlineData($"def sql():\n  return 'INSERT INTO b'\n{Insert}\nt.execute_sql(sql())", 8)]
    [InlineData($"if not a:\n  raise ValueError()\n{Insert}\nif not IS_LOCAL:\n  {Insert}", 9)]
    public async Task A_second_job_is_an_error_at_its_line(string code, int line) =>
        (await BuildAsync(code))
            .Fails(Problems.SecondJobInScript, "one job", "statement set", "IS_LOCAL")
            .At("main.py", line);

    [Theory]
    [InlineData($"{Insert}.wait()", "wait()")]
    [InlineData($"r = {Insert}\nprint(f'{{r.get_job_client().get_job_status()}}')", "status")]
    [InlineData("env.execute_async().get_job_execution_result().result()", "wait for")]
    [InlineData($"try:\n  {Insert}.wait()\nexcept Exception:\n  log()\n  raise", "wait()")]
    [InlineData($"try:\n  {Insert}.wait()\nexcept KeyboardInterrupt:\n  pass", "wait()")]
    [InlineData($"if a:\n  r = {Insert}\nelse:\n  r = {Insert}\nr.wait()", "wait()")]
    public async Task Asking_after_the_job_is_an_error(string code, string words) =>
        (await BuildAsync(code)).Fails(Problems.ScriptAsksAfterJob, words, "service", "IS_LOCAL");

    [Theory]
    [InlineData("with t.execute_sql('SELECT 1').collect() as rows:\n  pass", "collect()")]
    [InlineData("rows = [r for r in env.from_collection([1]).execute_and_collect()]", "sink")]
    [InlineData("t.sql_query('SELECT 1').execute().print()", "print()")]
    [InlineData("t.from_path('a').to_pandas()", "to_pandas()")]
    public async Task Reading_its_rows_is_a_warning(string code, string words) =>
        (await BuildAsync(code)).Warns(Problems.ScriptAsksAfterJob, words, "service", "IS_LOCAL");

    [Fact]
    public async Task Calls_are_followed_through_modules_and_classes()
    {
        _app.With("shop/__init__.py", "")
            .With(
                "shop/jobs.py",
                """
                class Base:
                    def __init__(self, tables):
                        self.tables = tables
                class Orders(Base):
                    def run(self):
                        self.tables.create_statement_set().execute().wait()
                """
            );
        var log = await BuildAsync(
            "from shop import jobs\nif __name__ == '__main__':\n  jobs.Orders(t).run()"
        );
        log.Fails(Problems.ScriptAsksAfterJob).At("jobs.py", 6);
    }

    [Theory]
    [InlineData($"if a:\n  {Insert}\nelse:\n  {Insert}")]
    [InlineData($"{Insert}\nif os.getenv('IS_LOCAL'):\n  {Insert}.wait()")]
    [InlineData($"r = {Insert}\nif debug:\n  r.wait()\nwhile more():\n  r.wait()")]
    [InlineData($"r = {Insert}\nif platform != 'aws':\n  r.wait()")]
    [InlineData($"r = {Insert}\nif os.getenv('IS_LOCAL', '') == '':\n  pass\nelse:\n  r.wait()")]
    [InlineData($"r = {Insert}\ndebug and r.wait()\nx = r.wait() if debug else None")]
    [InlineData($"r = {Insert}\nlater(lambda a, b: r.wait())\nf = lambda a=1: r.wait()")]
    [InlineData($"r = {Insert}\ntry:\n  r.wait()\nexcept Py4JJavaError:\n  pass")]
    [InlineData($"r = {Insert}\nwith suppress(Exception):\n  r.wait()")]
    [InlineData($"r = {Insert}\nif deployed:\n  sys.exit(0)\nr.wait()")]
    [InlineData($"def main():\n  r = {Insert}\n  if deployed:\n    return\n  r.wait()\nmain()")]
    [InlineData($"def unused():\n  {Insert}.wait()\n{Insert}")]
    [InlineData($"def rows():\n  yield {Insert}.wait()\nrows()")]
    [InlineData($"@forgiving\ndef main():\n  {Insert}.wait()\nmain()")]
    [InlineData($"r = {Insert}\nr = threading.Event()\nr.wait()")]
    [InlineData($"print({Insert}.get_job_client().get_job_id())")]
    [InlineData($"t.execute_sql('SHOW TABLES').print()\nt.execute_sql('USE a').wait()\n{Insert}")]
    [InlineData($"t.execute_sql('CREATE VIEW v AS SELECT 1')\nt.execute_sql(sql)\n{Insert}")]
    [InlineData($"import sqlite3\nsqlite3.connect('').execute('INSERT INTO a')\n{Insert}")]
    [InlineData($"for b in sinks:\n  {Insert}")]
    [InlineData($"for b in [1, 2]:\n  {Insert}\n  break")]
    [InlineData($"sinks = [1, 2]\nsinks.pop()\nfor b in sinks:\n  {Insert}")]
    [InlineData("env.from_collection([1]).print()\nenv.execute()")]
    [InlineData($"env._j_env.connection().execute()\n{Insert}")]
    [InlineData($"t.execute_sql('INSERT INTO b'.replace('INSERT', 'EXPLAIN INSERT'))\n{Insert}")]
    [InlineData("def again():\n  again()\n  again()\nagain()")]
    public async Task What_may_not_run_or_is_allowed_is_silent(string code) =>
        (await BuildAsync(code)).IsSilent();

    [Theory]
    [InlineData("t.get_config().set('pipeline.jars', 'file:///jars/x.jar')", Severity.Error)]
    [InlineData("X = 'file:///jars/x.jar'\nenv.add_jars('s3://a/b.jar', X)", Severity.Error)]
    [InlineData("t.execute_sql(\"ADD JAR '/jars/x.jar'\")", Severity.Error)]
    [InlineData("env.add_classpaths('file:///jars/x.jar')", Severity.Warning)]
    [InlineData("env.add_jars('file:///opt/flink/lib/x.jar')", Severity.Warning)]
    [InlineData("env.add_jars('file://' + os.path.join(HERE, 'lib', 'x.jar'))", Severity.Warning)]
    public async Task A_jar_that_is_not_in_the_zip_is_reported(string code, object severity) =>
        (await BuildAsync(code)).Only(
            Problems.JarPathNotInZip,
            (Severity)severity,
            "x.jar",
            "JarReference"
        );

    [Theory]
    [InlineData("if IS_LOCAL:\n  env.add_jars('file:///jars/x.jar')")]
    [InlineData("if os.path.exists('/jars'):\n  env.add_jars('file:///jars/x.jar')")]
    [InlineData("env.add_jars(f'file://{HERE}/lib/pyflink-dependencies.jar')")]
    [InlineData("env.add_jars(url, f'file:///jars/{name}.jar')")]
    [InlineData("t.execute_sql(\"ADD JAR 's3://jars/x.jar'\")")]
    public async Task Other_jar_paths_are_silent(string code) =>
        (await BuildAsync(code)).IsSilent();

    [Theory]
    [InlineData("open('data/rates.csv')")]
    [InlineData("RATES = Path('data') / 'rates.csv'\nRATES.read_text()")]
    [InlineData("frame = pd.read_csv(os.path.join(os.getcwd(), 'data', 'rates.csv'))")]
    [InlineData("def load(path):\n  return open(path).read()\nload('./data/rates.csv')")]
    public async Task A_relative_path_to_a_packed_file_gets_a_warning(string code)
    {
        _app.With("data/rates.csv", "");
        (await BuildAsync(code)).Warns(Problems.RelativeDataPath, "working folder", "__file__");
    }

    [Theory]
    [InlineData("open(os.path.join(os.path.dirname(__file__), 'rates.csv'))")]
    [InlineData("Path(__file__).with_name('rates.csv').read_text()")]
    [InlineData("files('shop').joinpath('rates.csv').read_text()")]
    [InlineData("def load(name):\n  return open(HERE / name)\nload('rates.csv')")]
    [InlineData("def load(name):\n  name = HERE / name\n  open(name)\nload('rates.csv')")]
    [InlineData("os.chdir(HERE)\nopen('rates.csv')")]
    [InlineData("archive.open('rates.csv')\nopen('rates.csv', 'w')")]
    [InlineData("try:\n  open('rates.csv')\nexcept OSError:\n  pass")]
    [InlineData("if IS_LOCAL:\n  open('application_properties.json')")]
    [InlineData(
        "if a:\n  open('/etc/flink/' + name)\nelse:\n  open('application_properties.json')"
    )]
    public async Task A_path_that_may_hold_is_silent(string code)
    {
        _app.With("rates.csv", "");
        (await BuildAsync(code)).IsSilent();
    }

    [Theory]
    [InlineData("P = 'application_properties.json'\nif os.path.isfile(P): open(P)")]
    [InlineData("P = os.environ.get('P', 'application_properties.json')\nopen(P)")]
    [InlineData("\ndef load(p: str = 'application_properties.json'):\n  open(p)\nload()")]
    public async Task A_relative_path_as_the_only_way_to_the_properties_gets_a_warning(
        string code
    ) =>
        (await BuildAsync(code))
            .Warns(Problems.RelativePropertiesPath, "/etc/flink/application_properties.json")
            .At("main.py", 6);

    [Fact]
    public async Task Broken_and_deeply_nested_code_is_survived()
    {
        var pieces = (
            "( ) [ ] { } , . = : * x t f'{x}' 'a.b' \n "
            + "if for in lambda def class with as del open"
        ).Split(' ');
        var random = new Random(1);
        for (var i = 0; i < 50; i++)
        {
            await BuildAsync(string.Join(' ', random.GetItems(pieces, 60)).Replace("\n ", "\n"));
        }

        await BuildAsync($"x = {new string('[', 5000)}{new string(']', 5000)}");
    }

    private Task<DiagnosticLog> BuildAsync(string code) => _app.BuildAsync(Start + code);
}
