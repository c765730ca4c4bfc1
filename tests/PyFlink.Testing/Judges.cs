namespace PyFlink.Testing;

/// <summary>
/// Independent programs that judge our output: java, javac, mvn, python, unzip, aws, cfn-lint. They
/// are looked for in the folders of <c>PYFLINK_JUDGES</c>, a list like PATH. Without it, or without
/// the program, the test is skipped.
/// </summary>
internal static class Judges
{
    /// <summary>This machine, with the judges' folders as its PATH.</summary>
    public static Machine Machine()
    {
        var current = Core.Foundation.Processes.Machine.Current();
        var folders = current.Variable("PYFLINK_JUDGES");
        Assert.SkipWhen(folders is null, "PYFLINK_JUDGES is not set.");
        return current with
        {
            Variables = new Dictionary<string, string>(current.Variables) { ["PATH"] = folders! },
        };
    }

    public static ChildProcess Command(string program, params string[] arguments)
    {
        var machine = Machine();
        var path = machine.FindProgram(program);
        Assert.SkipWhen(path is null, $"{program} is not in PYFLINK_JUDGES.");
        return new(machine, path!, arguments);
    }

    /// <summary>Runs a judge, which must succeed, and returns its output.</summary>
    public static Task<string> RunAsync(string program, params string[] arguments) =>
        Command(program, arguments).SucceedAsync();

    /// <summary>Runs a program, which must succeed, and returns its output.</summary>
    public static async Task<string> SucceedAsync(this ChildProcess process)
    {
        var result = await process.RunAsync(CurrentTest.Cancellation);
        Assert.True(
            result.ExitCode == 0,
            $"{process.Program} exited with {result.ExitCode}:\n{result.Output}{result.Errors}"
        );
        return result.Output;
    }
}
