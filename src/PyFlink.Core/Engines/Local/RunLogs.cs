using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Engines.Local;

internal static class RunLogs
{
    /// <summary>Each run has a folder of its own, since several may go on at once.</summary>
    public static string NewFolder(Project project)
    {
        var logs = Directory.CreateDirectory(project.IntermediatePath("logs"));
        foreach (
            var old in logs.GetDirectories().Where(run => IsOld(run) && run.GetFiles().All(IsOld))
        )
        {
            ScratchFolder.Discard(old.FullName);
        }

        var unique = Guid.NewGuid().ToString()[..4];
        var name = FormattableString.Invariant($"{DateTime.Now:yyyyMMdd-HHmmss}-{unique}");
        return logs.CreateSubdirectory(name).FullName;
    }

    private static bool IsOld(FileSystemInfo each) =>
        each.LastWriteTimeUtc < DateTime.UtcNow.AddDays(-1);
}
