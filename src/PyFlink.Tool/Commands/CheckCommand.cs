using System.CommandLine;
using System.Text;
using System.Text.Json.Nodes;
using PyFlink.Core.Frontends.Studio;
using PyFlink.Core.Frontends.Studio.Notes;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Tool.Commands;

/// <summary>Runs the build's checks on a file that any tool has made. Each kind of file has a class of its own.</summary>
internal sealed class CheckCommand
{
    private readonly Option<string> _architecture =
        new("--arch") { Description = "The processor: x86_64, the default, or aarch64.", HelpName = "processor" };
    private readonly Option<string> _glibc =
        new("--glibc") { Description = "The runtime's glibc, if it is newer than 2.17.", HelpName = "version" };
    private readonly FlinkCheck _flink = new();
    private readonly DataFlowCheck _dataFlow = new();

    public static Command Create(Terminal terminal)
    {
        var check = new CheckCommand();
        var file = new Argument<string>("file") { Description = "The zip or Zeppelin note to check." };
        var json = new Option<bool>("--json") { Description = "Also print the findings as JSON, on standard output." };
        var command = new Command("check", "Find what would fail on the service.") { file };
        foreach (var option in (Option[])[.. check._flink.Options, .. check._dataFlow.Options, check._architecture, check._glibc, json])
        {
            command.Add(option);
        }

        return command.Does(terminal, async (invocation, cancellation) =>
        {
            var path = invocation.ExistingFile(invocation.Arguments.GetRequiredValue(file));
            await invocation.Log.GuardAsync(() => Task.Run(() => check.Run(invocation, path, cancellation), cancellation));
            if (!invocation.IsMisused)
            {
                var findings = invocation.Log.Reported;
                terminal.Output.Write(invocation.Arguments.GetValue(json)
                    ? Json(findings) : $"{terminal.ShortPath(path)}: {Summary(findings)}\n");
            }
        });
    }

    private void Run(Invocation invocation, string path, CancellationToken cancellation)
    {
        Setting Typed(Option<string> option) => new(option.Name, invocation.Arguments.GetValue(option)?.Trim(), new(path));
        Target TargetOf(Runtime runtime) => Target.Of(runtime) with
        {
            Architecture = Target.ReadArchitecture(Typed(_architecture)),
            GlibcVersion = Target.ReadGlibc(Typed(_glibc)) ?? Target.Of(runtime).GlibcVersion,
        };

        var isFlink = invocation.Understand(() => _flink.IsAskedFor(invocation) && _dataFlow.IsAskedFor(invocation)
            ? throw Problems.InvalidCommandLine.Exception(null, "--spark does not go with --flink or --properties.", "Choose one.")
            : _flink.IsAskedFor(invocation));
        if (Note.IsNamedLikeOne(path))
        {
            NoteCompilation.Check(Note.Read(path), invocation.Log);
        }
        else if (!isFlink && _dataFlow.Claims(invocation, path))
        {
            _dataFlow.Run(invocation, path, TargetOf, cancellation);
        }
        else
        {
            _flink.Run(invocation, path, TargetOf, cancellation);
        }
    }

    private static string Summary(IReadOnlyList<Diagnostic> findings)
    {
        var counts = findings.Where(finding => finding.Severity != Severity.Message).CountBy(finding => finding.Severity)
            .OrderByDescending(count => count.Key)
            .Select(count => $"{count.Value} {Word(count.Key)}{(count.Value == 1 ? "" : "s")}");
        return Spelling.List(counts.DefaultIfEmpty("no problems found")) + ".";
    }

    private static string Json(IReadOnlyList<Diagnostic> findings) =>
        Encoding.UTF8.GetString(JsonFile.Format(findings.Select(finding => new JsonObject
        {
            ["code"] = finding.Code,
            ["severity"] = Word(finding.Severity),
            ["file"] = finding.Location?.File,
            ["line"] = finding.Location?.Line is > 0 and var line ? line : null,
            ["cause"] = finding.Cause,
            ["fix"] = finding.Fix,
        }).ToJsonArray()));

    private static string Word(Severity severity) => severity.ToString().ToLowerInvariant();
}
