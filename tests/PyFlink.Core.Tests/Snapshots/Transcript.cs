using PyFlink.Core.Platforms.ManagedFlink.Deploying;
using PyFlink.Core.Tests.Tool;
using PyFlink.Tool.Commands;

namespace PyFlink.Core.Tests.Snapshots;

/// <summary>Runs <c>dotnet flink</c> in a folder, and keeps all that its user would see.</summary>
internal sealed class Transcript : IDisposable
{
    private readonly TestTool _tool;
    private readonly List<string> _sections = [];

    /// <param name="aws">Stands in for the AWS CLI, in a tool that can only deploy.</param>
    public Transcript(FakeAws? aws = null)
    {
        _tool = aws is null ? new() : ToolFor(aws);
        Variables["FlinkOffline"] = "true";
        Variables["PIP_CONFIG_FILE"] = "/dev/null";
        Variables["DeployPollInterval"] = "0";
    }

    public TempFolder Folder => _tool.Folder;

    public Dictionary<string, string> Variables => _tool.Variables;

    /// <param name="situation">What the reader of the snapshot must know.</param>
    /// <param name="arguments">Separated by spaces.</param>
    public async Task RunAsync(string situation, string arguments)
    {
        var result = await _tool.RunAsync(arguments.Split(' '));
        _sections.Add(
            $"# {situation}\n$ dotnet flink {arguments}\nexit code: {result.ExitCode}\n"
                + $"----- stdout -----\n{result.Output}----- stderr -----\n{result.Errors}"
        );
    }

    public void Show(string file) => _sections.Add($"$ cat {file}\n{Folder.Read(file)}");

    public void Matches(string name) =>
        Snapshot.Matches(name, _sections.Select(section => Snapshot.Scrub(section, Folder)));

    public void Dispose() => _tool.Dispose();

    private static TestTool ToolFor(FakeAws aws) =>
        new()
        {
            Commands = terminal =>
                [
                    DeployCommand.Create(terminal, (context, say, cancellation) =>
                        new Deployment(context, aws, say).RunAsync(cancellation)
                    ),
                ],
        };
}
