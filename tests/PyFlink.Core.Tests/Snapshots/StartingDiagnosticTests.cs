namespace PyFlink.Core.Tests.Snapshots;

public sealed class StartingDiagnosticTests
{
    private const string Insert = "tables.execute_sql('INSERT INTO b SELECT 1')";

    private readonly Mistakes _mistakes = new();

    [Fact]
    public async Task Mistakes_in_starting_a_job()
    {
        await BuildAsync("Two jobs.", $"{Insert}\n{Insert}");
        await BuildAsync("Waiting for the job.", $"{Insert}.wait()");
        await BuildAsync(
            "A jar on the desk.",
            "tables.get_config().set('pipeline.jars', 'file:///jars/udf.jar')"
        );
        await BuildAsync("A relative path to a data file.", "open('rates.csv')");
        await BuildAsync(
            "A relative path to the properties.",
            "open('application_properties.json')"
        );
        _mistakes.Match("Starting");
    }

    private Task BuildAsync(string mistake, string code) =>
        _mistakes.BuildAsync(mistake, app =>
            app.With("""<Content Include="rates.csv" />""")
                .Write("rates.csv", "")
                .Write("main.py", $"tables = TableEnvironment.create(settings)\n{code}")
        );
}
