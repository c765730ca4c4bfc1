using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>
/// Only Python files are taken without being named, so a data file that works on the desk is easily
/// left behind.
/// </summary>
internal sealed class DataFileRule : IRule<Application>
{
    public void Check(Application application)
    {
        if (application.Project is not { } project)
        {
            return;
        }

        var reported = new HashSet<string>();
        foreach (var use in application.Code.PathUses.FindAll(MayBeOfDataFile))
        {
            var site = use.Call.Site;
            var besideScript = Path.Join(Path.GetDirectoryName(site.Script.Path), use.Path.Tail);
            var path = Array.Find([besideScript, project.FullPath(use.Path.Tail)], Disk.FileExists);
            if (
                path is not null
                && !application.HasOwnFile(use.Path.FileName)
                && reported.Add(path)
            )
            {
                application.Report(
                    Problems.UnpackedDataFile,
                    site,
                    $"'{project.RelativePath(path)}' is in the project, but not in the zip.",
                    $"""Add <Content Include="{project.RelativePath(path)}" />."""
                );
            }
        }
    }

    /// <summary>A mere word is a file's name only to a call that is known to open one.</summary>
    private static bool MayBeOfDataFile(PathUse use)
    {
        var looksLikeData =
            use.Path.Tail.AsSpan().ContainsAny('.', '/')
            && Path.GetExtension(use.Path.Tail) is not (".jar" or ".py" or ".env");
        return (use.IsOpened || looksLikeData)
            && use.Path.FileName != PropertyGroups.FileName
            && EntryName.IsSafe(use.Path.Tail);
    }
}
