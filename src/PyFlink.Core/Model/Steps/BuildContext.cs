using System.Globalization;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Model.Steps;

/// <summary>What every step of a build is given.</summary>
internal sealed record BuildContext(Project Project, Machine Machine, DiagnosticLog Log)
{
    private const int LongestTimeout = 86_400;

    public string CacheFolder =>
        Project[RestoreProperties.FlinkCachePath].Text is { } path
            ? Project.FullPath(Machine.ExpandHome(path))
            : Path.Combine(Machine.CacheFolder, "pyflink-sdk");

    public FileCache OpenCache() => new(CacheFolder);

    /// <param name="problems">The codes that its failures get.</param>
    public Downloader OpenDownloader(DownloadProblems problems)
    {
        var settings = new DownloadSettings(
            Timeout: ReadTimeout(Project[RestoreProperties.FlinkDownloadTimeout]),
            IsOffline: Project[RestoreProperties.FlinkOffline].Flag(),
            AllowInsecure: Project[RestoreProperties.FlinkAllowInsecureConnections].Flag()
        );
        return new(Machine, OpenCache(), settings, problems);
    }

    private static TimeSpan ReadTimeout(Setting setting)
    {
        var isNumber = double.TryParse(
            setting.Text,
            NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out var seconds
        );
        return isNumber && seconds is > 0 and <= LongestTimeout
            ? TimeSpan.FromSeconds(seconds)
            : throw setting.Invalid("Write a number of seconds.");
    }
}
