using static PyFlink.Core.Model.Settings.PropertyType;

namespace PyFlink.Core.Model.Settings;

/// <summary>Where jars and wheels come from, and which are taken.</summary>
internal static class RestoreProperties
{
    /// <summary>
    /// What Sdk.props gives <see cref="ExcludeArtifacts"/>, so that a project can add to it.
    /// </summary>
    public const string UsualExclusions =
        "org.slf4j:*;log4j:*;com.google.code.findbugs:jsr305;"
        + "org.apache.flink:force-shading;org.apache.flink:flink-shaded-force-shading";

    public static readonly Property PythonIndexUrl = new(
        Text,
        "The main index of Python packages. By default it is pip's, or else PyPI."
    );

    public static readonly Property PythonExtraIndexUrls = new(
        List,
        "Further indexes. By default they are pip's."
    );

    public static readonly Property PythonNoIndex = new(
        Flag,
        "Whether to ask no index. By default, pip's setting decides."
    );

    public static readonly Property MavenSettingsFile = new(
        FilePath,
        "Maven's mirrors, servers and proxies, if not in ~/.m2/settings.xml."
    );

    public static readonly Property ExcludeArtifacts = new(
        List,
        "The artifacts to leave out of the jar. To keep the usual ones, start with "
            + "$(ExcludeArtifacts)."
    );

    public static readonly Property FlinkLockFile = new(
        FilePath,
        "The lock file, for a folder with several projects or a project with several " + "targets."
    )
    {
        Default = "flink.lock.json",
    };

    public static readonly Property FlinkCachePath = new(
        FilePath,
        "The downloads of all projects, if not in the user's cache folder."
    );

    public static readonly Property FlinkOffline = new(
        Flag,
        "Whether to use only the cache and local folders."
    )
    {
        Default = "false",
    };

    public static readonly Property FlinkDownloadTimeout = new(
        Number,
        "The seconds that a server may stay silent."
    )
    {
        Default = "20",
    };

    public static readonly Property FlinkAllowInsecureConnections = new(
        Flag,
        "Whether plain HTTP may go beyond this machine."
    )
    {
        Default = "false",
    };
}
