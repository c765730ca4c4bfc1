using System.Text.Json;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using PyFlink.Core.Engines.Flink.Running;
using PyFlink.Core.Engines.Local.Failures;

namespace PyFlink.Core.Engines.Flink.Verifying;

/// <summary>
/// Has Python compile every module of the project, also those that no start imports.
/// </summary>
internal static class ModuleCompilation
{
    public static async Task<List<Diagnostic>> RunAsync(
        Machine machine,
        StartedScript script,
        CancellationToken cancellation
    )
    {
        var paths = Channel.CreateUnbounded<string>();
        foreach (var module in OwnModules(script.Application.Folder))
        {
            paths.Writer.TryWrite(JsonValue.Create(module).ToJsonString());
        }

        paths.Writer.Complete();
        var python = script.Flink.Launch.Python;
        var program = script.Flink.Support.Write("verify", "compile_modules.py");
        var command = python.Command(machine, "-I", "-S", program) with { Input = paths.Reader };
        var result = await command.RunAsync(cancellation);
        if (result.ExitCode != 0)
        {
            throw Problems.UnsuitablePython.Exception(
                null,
                $"'{python.Executable}' failed to compile the modules:\n{result.Errors.Trim()}",
                "Mend that interpreter, or name another with LocalPython."
            );
        }

        var refusals = result.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return [.. refusals.Select(line => Describe(JsonNode.Parse(line)!, script)).Distinct()];
    }

    /// <summary>
    /// An installed package may hold files for other Pythons, and is not ours to judge.
    /// </summary>
    private static IEnumerable<string> OwnModules(string folder)
    {
        var records = Directory.GetFiles(folder, "RECORD", SearchOption.AllDirectories);
        var installed = records.SelectMany(FilesListedIn).ToHashSet();
        var modules = Directory.GetFiles(folder, "*.py", SearchOption.AllDirectories);
        return modules.Except(installed).Order(StringComparer.Ordinal);
    }

    private static IEnumerable<string> FilesListedIn(string record)
    {
        var root = Path.GetFullPath("../..", record);
        return File.ReadLines(record)
            .Select(row => Path.GetFullPath(Path.Join(root, row.Split(',')[0].Trim('"'))));
    }

    private static Diagnostic Describe(JsonNode refusal, StartedScript script)
    {
        var frame = new PythonFrame(refusal.Text("path")!, (int)refusal["line"]!, "", "");
        var version = script.Flink.Launch.Python.Version.ToString(2);
        var isImported = refusal["imported"]!.GetValueKind() == JsonValueKind.True;
        var diagnostic = Problems.ModuleDoesNotCompile.At(
            new(frame.File, frame.Line),
            $"Python {version} cannot compile this module: {refusal.Text("reason")}.",
            isImported ? "Correct it." : "Correct it or, since nothing imports it, leave it out."
        ) with
        {
            Severity = isImported ? Severity.Error : Severity.Warning,
        };
        return script.Sources.Find(frame)?.Origin.Place(diagnostic) ?? diagnostic;
    }
}
