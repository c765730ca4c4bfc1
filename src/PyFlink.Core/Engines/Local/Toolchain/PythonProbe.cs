using System.Text.Json;
using System.Text.Json.Nodes;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Engines.Local.Toolchain;

/// <summary>Has an interpreter describe itself, again only when its packages change.</summary>
/// <param name="wanted">The minor version that the caller hopes for.</param>
internal sealed class PythonProbe(BuildContext context, int wanted)
{
    private const string ScriptName = "describe_python.py";

    private static readonly string Script = DataTable.ReadText(ScriptName);

    private readonly ProgramAnswers _answers = new(context,
        Script,
        context.Machine.Home,
        context.Machine.Variable("PYTHONUSERBASE"),
        context.Machine.Variable("PYTHONNOUSERSITE"));

    /// <summary>
    /// Null for a program that is no working Python 3, such as the stub that Windows has, or a
    /// version manager's idle shim.
    /// </summary>
    /// <param name="command">The program's full path, and any arguments.</param>
    public async Task<LocalPython?> DescribeAsync(string[] command, CancellationToken cancellation)
    {
        if (_answers.Recall(command) is { } known)
        {
            return Read(JsonNode.Parse(known));
        }

        var facts = await AskAsync(command, cancellation);
        if (Read(facts) is not { } python)
        {
            return null;
        }

        // A shim with another version is asked again: the user may since have changed its choice.
        var isShim = RealPath.Of(command[0]) != RealPath.Of(python.Executable);
        if (!isShim || python.Version.Minor == wanted || python.FlinkHome is not null
            || python.SparkHome is not null)
        {
            var paths = facts.Member("paths").Elements().Select(path => path.Text());
            string[] all = [python.Executable, .. paths.OfType<string>()];
            _answers.Remember(command, facts!.ToJsonString(), all, isShim);
        }

        return python;
    }

    private static LocalPython? Read(JsonNode? facts)
    {
        Version? Number(string name) =>
            Version.TryParse(facts.Text(name), out var number) ? number : null;

        if (facts.Text("executable") is not { Length: > 0 } executable
            || Number("version") is not { Major: 3 } version)
        {
            return null;
        }

        var processor = facts.Text("machine") ?? "";
        return new(executable, version, processor, Number("glibc"), facts.Text("pyflink"))
        {
            SparkHome = facts.Text("pyspark"),
            HasPytest = facts.Text("pytest") is not null,
        };
    }

    private async Task<JsonNode?> AskAsync(string[] command, CancellationToken cancellation)
    {
        // A script in a folder of its own finds no module of the user's in place of the standard
        // library's.
        using var scratch = new ScratchFolder();
        await File.WriteAllTextAsync(scratch[ScriptName], Script, cancellation);
        string[] arguments = [.. command[1..], scratch[ScriptName]];
        var python = new ChildProcess(context.Machine, command[0], arguments)
        {
            Variables = LocalPython.CleanVariables,
            WorkingFolder = context.Project.Folder,
        };
        try
        {
            var result = await python.RunAsync(cancellation);
            return JsonNode.Parse(result.Output.Trim().Split('\n')[^1]);
        }
        catch (Exception exception) when (exception is JsonException or DiagnosticException)
        {
            return null;
        }
    }
}
