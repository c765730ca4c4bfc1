using PyFlink.Core.Model.Projects;
using PyFlink.Core.Platforms;

namespace PyFlink.Tool.Commands;

/// <summary>Has MSBuild build a project and say what it came to.</summary>
internal sealed class ProjectBuild(Invocation invocation, string project)
{
    public bool Builds { get; init; }

    public bool Restores { get; init; }

    public async Task<Project> DescribeAsync(
        IEnumerable<KeyValuePair<string, string>> properties,
        CancellationToken cancellation
    )
    {
        var terminal = invocation.Terminal;
        var dotnet = terminal.Machine.Variable("DOTNET_HOST_PATH")
            ?? terminal.Machine.FindProgram("dotnet")
            ?? throw Problems.MissingProgram.Exception(
                null,
                "Building a project needs the .NET SDK, and there is no 'dotnet' on the PATH.",
                "Install it."
            );
        using var scratch = new ScratchFolder();
        var snapshot = scratch["project.json"];
        var diagnostics = scratch["diagnostics.jsonl"];
        string[] arguments =
        [
            "msbuild",
            Path.GetFileName(project),
            "-nologo",
            "-verbosity:minimal",
            "-terminalLogger:off",
            // A node that stayed would hold our end of its output open.
            "-nodeReuse:false",
            $"-restore:{Builds && Restores}",
            Builds ? "-target:Build;DescribeFlinkApp" : "-target:DescribeFlinkApp",
            .. properties
                .Append(new("FlinkDescriptionFile", snapshot))
                .Select(property => $"-property:{property.Key}={Escape(property.Value)}"),
        ];
        var msbuild = new ChildProcess(terminal.Machine, dotnet, arguments)
        {
            WorkingFolder = Path.GetDirectoryName(project),
            Variables = new Dictionary<string, string?> { [DiagnosticFile.Variable] = diagnostics },
        };
        Action<string> show = terminal.Errors.WriteLine;
        var exitCode = await msbuild.RunAsync(show, show, cancellation);
        cancellation.ThrowIfCancellationRequested();
        invocation.BuildFindings = [.. DiagnosticFile.Read(diagnostics)];
        return exitCode == 0 && File.Exists(snapshot)
            ? ProjectSnapshot.Read(snapshot, KnownPlatforms.ReadTarget)
            : throw Problems.NoApplication.Exception(
                new Location(project),
                "The project did not build as a Flink application.",
                "Correct the errors above."
            );
    }

    /// <summary>MSBuild splits a value at commas and semicolons, and strips its quotes.</summary>
    private static string Escape(string value) =>
        string.Concat(
            value.Select(letter =>
                "%;,\"'$@*?".Contains(letter) ? $"%{(int)letter:X2}" : letter.ToString()
            )
        );
}
