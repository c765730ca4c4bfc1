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
    public async Task A_file_that_is_read_and_not_packed_gets_its_item(string code) =>
        (await _app.BuildAsync(code))
            .Warns(Problems.UnpackedDataFile, """<Content Include="sql/q.sql" />""")
            .At("main.py", 1);

    [Theory]
    [InlineData("open('rates.csv')")]
    [InlineData("open('sql/q.sql', 'w')")]
    [InlineData("open('application_properties.json')")]
    [InlineData("open('/etc/hosts'); open(path)")]
    [InlineData("if is_local:\n  open('sql/q.sql')")]
    public async Task Other_files_are_left_alone(string code) =>
        (await _app.BuildAsync(code)).IsSilent();
}
