using System.Text.Json;
using System.Text.Json.Nodes;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Engines.Local.Toolchain;

/// <summary>Has an interpreter describe itself, again only when its packages change.</summary>
internal sealed class PythonProbe(BuildContext context, EngineNeeds needs)
{
    private const string ScriptName = "describe_python.py";

    private static readonly string Script = DataTable.ReadText(ScriptName);

    private readonly ProgramAnswers _answers = new(
        context,
        Script,
        needs.Package.Module,
        context.Machine.Home,
        context.Machine.Variable("PYTHONUSERBASE"),
        context.Machine.Variable("PYTHONNOUSERSITE")
    );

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
        if (!isShim || python.Version.Minor == needs.Pythons[0] || python.EngineHome is not null)
        {
            var paths = facts.Member("paths").Elements().Select(path => path.Text());
            string[] all = [python.Executable, .. paths.OfType<string>()];
            _answers.Remember(command, facts!.ToJsonString(), all, isShim);
        }

        return python;
    }

    private LocalPython? Read(JsonNode? facts)
    {
        Version? Number(string name) =>
            Version.TryParse(facts.Text(name), out var number) ? number : null;

        if (
            facts.Text("executable") is not { Length: > 0 } executable
            || Number("version") is not { Major: 3 } version
        )
        {
            return null;
        }

        var home = facts.Text("engine");
        var processor = facts.Text("machine") ?? "";
        return new(executable, version, processor, Number("glibc"), home)
        {
            EngineRelease = home is null ? null : ReleaseIn(home),
            HasPytest = facts.Text("pytest") is not null,
        };
    }

    private string? ReleaseIn(string home)
    {
        var pattern = Path.Combine(home, needs.Package.CoreJar);
        var folder = Path.GetDirectoryName(pattern)!;
        var jars = Disk.FolderExists(folder) ? Disk.FilesIn(folder, Path.GetFileName(pattern)) : [];
        return Path.GetFileNameWithoutExtension(jars.FirstOrDefault())?.Split('-', 3)[^1];
    }

    private async Task<JsonNode?> AskAsync(string[] command, CancellationToken cancellation)
    {
        // A script in a folder of its own finds no module of the user's in place of the standard
        // library's.
        using var scratch = new ScratchFolder();
        await File.WriteAllTextAsync(scratch[ScriptName], Script, cancellation);
        string[] arguments = [.. command[1..], scratch[ScriptName], needs.Package.Module];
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
