using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>
/// Only Python files are taken without being named, so a data file that works on the desk is easily
/// left behind.
/// </summary>
internal sealed class DataFileRule : IRule<Application>
{
    private static readonly string[] Readers =
    [
        "open",
        "read_text",
        "read_bytes",
        "read_csv",
        "read_json",
        "read_parquet",
    ];

    public void Check(Application application)
    {
        if (application.Project is not { } project)
        {
            return;
        }

        foreach (var call in application.Code.Calls(Readers))
        {
            var written = PathIn(call);
            var name = Path.GetFileName(written);
            var isOutput = call.Name == "open" && call.Text(1, "mode") is ['w' or 'a' or 'x', ..];
            var isThere = name == PropertyGroups.FileName || application.HasOwnFile(name);
            if (isOutput || isThere || !EntryName.IsSafe(written))
            {
                continue;
            }

            var besideScript = Path.Join(Path.GetDirectoryName(call.Site.Script.Path), written);
            if (Array.Find([besideScript, project.FullPath(written)], Disk.FileExists) is { } path)
            {
                application.Report(
                    Problems.UnpackedDataFile,
                    call.Site,
                    $"'{project.RelativePath(path)}' is in the project, but not in the zip.",
                    $"""Add <Content Include="{project.RelativePath(path)}" />."""
                );
            }
        }
    }

    /// <summary>
    /// The folder is usually computed. What is written of the path is its strings, before a method
    /// or in a first argument.
    /// </summary>
    private static string PathIn(PythonCall call)
    {
        var tokens = call.Name is "read_text" or "read_bytes"
            ? call.Statement.Tokens.Take(call.Index)
            : call.Argument(0) ?? [];
        var parts = tokens
            .Where(token => token.Kind == TokenKind.String)
            .SelectMany(token => token.Value.Split('/', '\\'));
        return string.Join('/', parts.Where(part => part is not ("" or ".")));
    }
}
