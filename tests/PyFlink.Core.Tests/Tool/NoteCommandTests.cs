using System.Xml.Linq;

namespace PyFlink.Core.Tests.Tool;

public sealed class NoteCommandTests : IDisposable
{
    private readonly TestTool _tool = new();

    public void Dispose() => _tool.Dispose();

    [Fact]
    public async Task Check_passes_the_sample() =>
        Assert.EndsWith(
            "no problems found.\n",
            (
                await _tool.RunAsync("check", Checkout.PathOf("samples/StudioNote/orders.zpln"))
            ).Output
        );

    [Fact]
    public async Task Check_reports_every_violation_and_writes_nothing()
    {
        var note = _tool.Folder.Write(
            "note.JSON",
            TestNote.Of("%sh ls", TestNote.Tables, "%ssql SELECT 1", TestNote.Insert)
        );

        var result = await _tool.RunAsync("check", "note.JSON");

        Assert.Equal((1, "note.JSON: 2 errors.\n"), (result.ExitCode, result.Output));
        Assert.Contains("note.JSON(10): error PYFL6030: In paragraph 3, line 1: ", result.Errors);
        Assert.Equal([note], Directory.GetFileSystemEntries(_tool.Folder.Path));
    }

    [Fact]
    public async Task Import_writes_a_project_and_overwrites_nothing()
    {
        _tool.Folder.Write("1. R&D; $(a) 100%.zpln", TestNote.Of(TestNote.Tables, TestNote.Insert));
        var expected = $"""
            <Project Sdk="PyFlink.Sdk/{Product.Version}">
              <PropertyGroup>
                <FlinkVersion>1.20</FlinkVersion>
              </PropertyGroup>
              <ItemGroup>
                <StudioNote Include="../1. R&amp;D%3B %24(a) 100%25.zpln" />
              </ItemGroup>
            </Project>

            """;

        Assert.Equal(
            0,
            (await _tool.RunAsync("import", "1. R&D; $(a) 100%.zpln", "--output", "app")).ExitCode
        );
        Assert.Equal(
            expected,
            _tool.Folder.Read("app/1-R-D-a-100.flinkproj"),
            ignoreLineEndingDifferences: true
        );

        _tool.Folder.Write("app/1-R-D-a-100.flinkproj", "mine");
        var again = await _tool.RunAsync("import", "1. R&D; $(a) 100%.zpln", "-o", "app");
        Assert.Equal((1, "mine"), (again.ExitCode, _tool.Folder.Read("app/1-R-D-a-100.flinkproj")));
        Assert.Contains("PYFL1150", again.Errors);
    }

    [Fact]
    public async Task Import_names_what_the_code_needs()
    {
        _tool.Folder.Write("mine.py", "");
        _tool.Folder.Write(
            "a.zpln",
            TestNote.Of(
                """
                %ssql
                CREATE TABLE a (x INT) WITH ('connector' = 'kinesis', 'stream' = 's',
                  'format' = 'json'); -- 'connector' = 'hudi'
                CREATE TABLE b (x INT) WITH ('connector' = 'upsert-kafka',
                  'properties.sasl.mechanism' = 'AWS_MSK_IAM', 'value.format' = 'avro');
                CREATE TABLE c (x INT) WITH ('connector' = 'jdbc', 'url' = 'jdbc:postgresql://db/c')
                """,
                "%pyflink\nimport json, numpy, mine, boto3.session\nfrom bs4 import a\n"
                    + "try:\n    import ujson\nexcept ImportError:\n    pass",
                TestNote.Insert
            )
        );

        var result = await _tool.RunAsync("import", "a.zpln");

        var project = XElement.Parse(_tool.Folder.Read("a.flinkproj"));
        Assert.Equal("1.18", project.Descendants("FlinkVersion").Single().Value);
        Assert.Equal(
            [
                "a.zpln",
                "kinesis",
                "kafka",
                "msk-iam",
                "avro",
                "jdbc",
                "org.postgresql:postgresql:42.7.4",
                "boto3",
                "beautifulsoup4",
            ],
            project.Descendants().Attributes("Include").Select(include => include.Value)
        );
        Assert.Contains("guessed from the note's imports: boto3 and beautifulsoup4", result.Errors);
    }

    [Fact]
    public async Task Import_says_what_the_note_must_mend()
    {
        _tool.Folder.Write("a.zpln", TestNote.Of("%ssql SELECT 1"));

        var result = await _tool.RunAsync("import", "a.zpln");

        Assert.Equal((1, "Wrote a.flinkproj.\n"), (result.ExitCode, result.Output));
        Assert.Contains("PYFL6030", result.Errors);
    }
}
