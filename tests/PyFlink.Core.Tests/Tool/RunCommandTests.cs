namespace PyFlink.Core.Tests.Tool;

public sealed class RunCommandTests : IDisposable
{
    private readonly TestTool _tool = new();

    public RunCommandTests()
    {
        _tool.Variables["FetchRuntime"] = "false";
        _tool.Folder.Write("app.zip", TestZip.Of(("main.py", "import sys; print(sys.argv[1:])")));
    }

    [Fact]
    public async Task What_follows_two_dashes_goes_to_the_script()
    {
        var result = await RunOnFlinkAsync(
            "--",
            "-d",
            "app.zip",
            "--no-wait",
            "--help",
            "-h",
            "",
            "--",
            "-py",
            "x"
        );

        Assert.True(result.ExitCode == 0, result.Errors);
        Assert.Equal(
            "['-d', 'app.zip', '--no-wait', '--help', '-h', '', '--', '-py', 'x']\n",
            result.Output
        );
    }

    [Fact]
    public async Task A_zip_cannot_write_outside_its_folder()
    {
        _tool.Folder.Write("app.zip", TestZip.Of(("main.py", ""), ("../escaped.py", "")));

        Assert.Matches(
            $"{Problems.UnsafeEntryName.Code}: .*escaped.py",
            (await RunOnFlinkAsync()).Errors
        );
    }

    [Fact]
    public async Task Other_properties_do_not_change_what_is_started()
    {
        _tool.Folder.Write(
            "app.zip",
            TestZip.Of(
                ("main.py", "print('localhost' in open('application_properties.json').read())")
            )
        );
        _tool.Folder.Write(
            "application_properties.json",
            RunOptions("""{ "python": "main.py" }""")
        );
        _tool.Folder.Write(
            "local.json",
            RunOptions("""{ "python": "old.py", "pyFiles": "old/", "host": "localhost" }""")
        );

        Assert.Equal("True\n", (await RunOnFlinkAsync("--properties", "local.json")).Output);
    }

    [Fact]
    public async Task Properties_of_another_zip_are_refused()
    {
        _tool.Folder.Write(
            "application_properties.json",
            RunOptions("""{ "python": "main.py", "pyFiles": "libs/" }""")
        );

        Assert.Contains("pyFiles names 'libs/'", (await _tool.RunAsync("run")).Errors);
    }

    [Fact]
    public async Task A_misspelled_option_is_not_handed_to_the_script()
    {
        var result = await _tool.RunAsync("run", "app.zip", "--nowait");

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("Did you mean '--no-wait'?", result.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_folder_with_two_zips_is_not_guessed_at()
    {
        _tool.Folder.Write("other.ZIP", "");

        Assert.Contains(
            "holds app.zip and other.ZIP",
            (await _tool.RunAsync("run")).Errors,
            StringComparison.Ordinal
        );
    }

    public void Dispose() => _tool.Dispose();

    private static string RunOptions(string map) =>
        $$"""
            [{ "PropertyGroupId": "kinesis.analytics.flink.run.options", "PropertyMap": {{map}} }]
            """;

    private Task<ProcessResult> RunOnFlinkAsync(params string[] more)
    {
        RealEngine.Flink1.AddTo(_tool.Variables);
        return _tool.RunAsync(["run", .. more]);
    }
}
