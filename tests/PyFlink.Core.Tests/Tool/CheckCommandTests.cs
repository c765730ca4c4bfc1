namespace PyFlink.Core.Tests.Tool;

public sealed class CheckCommandTests
{
    [Theory]
    [InlineData("--flink", "lib/udf.jar", "2.2", "1.20")]
    [InlineData("--spark", "java/udf.jar", "3.5.0", "3.2.1")]
    public async Task A_version_has_two_spellings_that_mean_the_same(
        string option,
        string jar,
        string withJava17,
        string withJava11
    )
    {
        using var tool = new TestTool();
        var udf = TestZip.OfBytes(new TestClass("com.example.Udf") { JavaVersion = 17 }.Entry);
        (string, byte[])[] script = option == "--flink" ? [("main.py", [])] : [];
        tool.Folder.Write("app.zip", TestZip.OfBytes([(jar, udf), .. script]));

        foreach (var (version, exitCode) in new[] { (withJava17, 0), (withJava11, 1) })
        {
            var result = await tool.RunAsync("check", "app.zip", $"{option}-version", version);

            Assert.Equal(exitCode, result.ExitCode);
            Assert.Equal(result, await tool.RunAsync("check", "app.zip", option, version));
        }
    }
}
