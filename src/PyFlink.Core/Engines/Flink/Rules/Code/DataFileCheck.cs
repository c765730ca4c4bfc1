using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>Only Python files are taken without being named, so a data file that works on the desk is easily left behind.</summary>
internal static class DataFileCheck
{
    public static void Run(Application application)
    {
        if (application.Project is not { } project)
        {
            return;
        }

        foreach (
            var call in application.Code.Calls(
                "open",
                "read_text",
                "read_bytes",
                "read_csv",
                "read_json",
                "read_parquet"
            )
        )
        {
            // The folder is usually computed. What is written of the path is its strings, before a method or in a first argument.
            var tokens = call.Name is "read_text" or "read_bytes"
                ? call.Statement.Tokens.Take(call.Index)
                : call.Argument(0) ?? [];
            var parts = tokens
                .Where(token => token.Kind == TokenKind.String)
                .SelectMany(token => token.Value.Split('/', '\\'));
            var written = string.Join('/', parts.Where(part => part is not ("" or ".")));
            var name = Path.GetFileName(written);
            var isWritten = call.Name == "open" && call.Text(1, "mode") is ['w' or 'a' or 'x', ..];
            if (
                !isWritten
                && name != PropertyGroups.FileName
                && EntryName.IsSafe(written)
                && !application.OwnFiles.Exists(file => Path.GetFileName(file.Name) == name)
                && Array.Find(
                    [
                        Path.Join(Path.GetDirectoryName(call.Site.Script.Path), written),
                        project.FullPath(written),
                    ],
                    Disk.FileExists
                )
                    is { } path
            )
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
}
