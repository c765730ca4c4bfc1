using PyFlink.Core.Hosting;
using PyFlink.Core.Projects;

namespace PyFlink.Core.Running;

/// <summary>Each run logs into a folder of its own, since several may go on at once.</summary>
internal static class LogFolder
{
    /// <summary>Makes one, and deletes those of earlier days.</summary>
    public static string Create(Project project)
    {
        var logs = Directory.CreateDirectory(project.IntermediatePath("logs"));
        foreach (var old in logs.GetDirectories().Where(IsOld))
        {
            ScratchFolder.Discard(old.FullName);
        }

        var unique = Guid.NewGuid().ToString()[..4];
        var name = FormattableString.Invariant($"{DateTime.Now:yyyyMMdd-HHmmss}-{unique}");
        return logs.CreateSubdirectory(name).FullName;
    }

    private static bool IsOld(DirectoryInfo run)
    {
        var yesterday = DateTime.UtcNow.AddDays(-1);
        return run.LastWriteTimeUtc < yesterday
            && run.GetFiles().All(file => file.LastWriteTimeUtc < yesterday);
    }
}
