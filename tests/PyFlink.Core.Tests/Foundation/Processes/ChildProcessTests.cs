using System.Diagnostics;
using System.Globalization;

namespace PyFlink.Core.Tests.Foundation.Processes;

public sealed class ChildProcessTests
{
    [Fact]
    public async Task A_program_is_done_although_what_it_left_running_holds_its_output()
    {
        using var standIns = new StandIns();
        var program = standIns.Script("bin/starter", "sleep 600 &\necho $!");

        var result = await new ChildProcess(Machine.Current(), program, []).RunAsync(Cancellation);

        using var survivor = Process.GetProcessById(
            int.Parse(result.Output, CultureInfo.InvariantCulture)
        );
        Assert.False(survivor.HasExited);
        survivor.Kill();
    }

    [Fact]
    public void Arguments_of_a_batch_file_are_quoted_for_its_interpreter() =>
        Assert.Equal(
            """
            /d /v:off /s /c ""C:\R&D\aws.cmd" s3api "--profile=a&b" "" "C:\my files\\" ./a-1.tar.gz"
            """,
            BatchFile.CommandLine(
                @"C:\R&D\aws.cmd",
                ["s3api", "--profile=a&b", "", @"C:\my files\", "./a-1.tar.gz"]
            )
        );

    [Theory]
    [InlineData("%PATH%")]
    [InlineData("a\"b")]
    [InlineData("a\nb")]
    public void What_a_batch_file_would_change_is_refused(string argument) =>
        Expect.Throws(
            Problems.MissingProgram,
            () => BatchFile.CommandLine("aws.cmd", [argument]),
            "batch file"
        );

#if ON_WINDOWS
    [Fact]
    public async Task A_batch_file_gets_its_arguments_as_text()
    {
        using var folder = new TempFolder();

        var program = new ChildProcess(
            Machine.Current(),
            folder.Write("R&D/show.cmd", "@echo %*\r\n"),
            ["a&b", "c"]
        );

        Assert.Equal("\"a&b\" c\n", await program.SucceedAsync());
    }
#endif
}
