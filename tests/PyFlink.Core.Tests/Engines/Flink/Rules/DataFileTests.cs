namespace PyFlink.Core.Tests.Engines.Flink.Rules;

public sealed class DataFileTests : IDisposable
{
    private readonly TestApplication _app = new();

    public DataFileTests()
    {
        _app.Project.Write("sql/q.sql", "");
        _app.Project.Write("application_properties.json", "[]");
        _app.With("rates.csv", "");
    }

    public void Dispose() => _app.Dispose();

    [Theory]
    [InlineData("open('sql/q.sql')")]
    [InlineData("open(os.path.join(HERE, 'sql', 'q.sql'), 'r')")]
    [InlineData("text = (Path(__file__).parent / 'sql/q.sql').read_text('utf-8')")]
    [InlineData("parser.read(os.path.join(os.path.dirname(__file__), 'sql', 'q.sql'))")]
    [InlineData("parser.read(['/etc/q.sql', f'{HERE}/sql/q.sql'])")]
    [InlineData("run(tables, script=HERE + '/sql/q.sql')")]
    [InlineData("SQL = Path(__file__).parent / 'sql'; run(SQL / 'q.sql')")]
    [InlineData("with (HERE / 'sql' / 'q.sql').open() as file: pass")]
    public async Task A_file_that_is_read_and_not_packed_gets_its_item(string code) =>
        (await _app.BuildAsync(code))
            .Warns(Problems.UnpackedDataFile, """<Content Include="sql/q.sql" />""")
            .At("main.py", 1);

    [Theory]
    [InlineData("open(HERE / 'rates.csv')")]
    [InlineData("print('sql/q.sql'); frame.to_csv('sql/q.sql'); show(os.path.exists('sql/q.sql'))")]
    [InlineData("Path('sql/q.sql').open('w'); logging.FileHandler('sql/q.sql')")]
    [InlineData("def unused():\n  load('sql/q.sql')")]
    [InlineData("def load():\n  if not is_local:\n    return\n  open('sql/q.sql')\nload()")]
    [InlineData("open('sql/q.sql', 'w')")]
    [InlineData("open(HERE / 'application_properties.json')")]
    [InlineData("open('/etc/hosts'); open(path)")]
    [InlineData("if is_local:\n  open('sql/q.sql')")]
    public async Task Other_files_are_left_alone(string code) =>
        (await _app.BuildAsync(code)).IsSilent();
}
