using System.Globalization;
using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Engines.Spark;
using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Model.Targets;

internal enum Processor
{
    X86_64,
    Aarch64,
}

internal enum DeployTarget
{
    ManagedFlink,
    OciDataFlow,
}

/// <summary>The Linux machine that the application will run on. Nothing in a build depends on the machine that builds it.</summary>
/// <param name="PythonVersion">Has three parts.</param>
/// <param name="JavaFullVersion">As Java's <c>java.version</c> gives it.</param>
internal sealed record Target(Runtime Runtime, Version PythonVersion, string JavaFullVersion, Version GlibcVersion, Processor Architecture)
{
    /// <summary>What <see cref="Read"/> reads.</summary>
    public static string[] Properties =>
        ["DeployTarget", "FlinkVersion", "SparkVersion", "PythonVersion", "JavaVersion", "GlibcVersion", "TargetArchitecture"];

    /// <summary>The feature release: 8, 11 or 17.</summary>
    public int JavaVersion => FeatureRelease(JavaFullVersion)!.Value;

    /// <summary>As Linux and wheel tags spell it.</summary>
    public string ArchitectureName => Architecture == Processor.X86_64 ? "x86_64" : "aarch64";

    /// <summary>Top-level module names, of the nearest Python that the table knows.</summary>
    public HashSet<string> StandardLibrary
    {
        get
        {
            var rows = DataTable.Read("python-standard-library.tsv");
            var known = rows.SelectMany(row => DataTable.Words(row["python"])).Where(version => version != "*");
            var nearest = known.MinBy(version => Math.Abs(new Version(version).Minor - PythonVersion.Minor))!;
            return [.. rows.Where(row => row["python"] == "*" || DataTable.Words(row["python"]).Contains(nearest))
                .SelectMany(row => DataTable.Words(row["modules"]))];
        }
    }

    /// <summary>A runtime as the service offers it. Neither service states its glibc, so the oldest likely one is assumed.</summary>
    public static Target Of(Runtime runtime) => new(runtime, runtime.PythonVersion, runtime.JavaFullVersion, new(2, 17), Processor.X86_64);

    public static Target Read(Project project)
    {
        var usual = Of(project["DeployTarget"].Choice(DeployTarget.ManagedFlink) == DeployTarget.OciDataFlow
            ? SparkRuntime.Read(project["SparkVersion"])
            : FlinkRuntime.Read(project["FlinkVersion"]));
        return usual with
        {
            PythonVersion = ReadPython(project["PythonVersion"], usual.PythonVersion),
            JavaFullVersion = ReadJava(project["JavaVersion"], usual.JavaFullVersion),
            GlibcVersion = ReadGlibc(project["GlibcVersion"]) ?? usual.GlibcVersion,
            Architecture = ReadArchitecture(project["TargetArchitecture"]),
        };
    }

    public static Processor ReadArchitecture(Setting setting) => setting.Text?.ToLowerInvariant() switch
    {
        null or "x86_64" or "x86-64" or "amd64" or "x64" => Processor.X86_64,
        "aarch64" or "arm64" => Processor.Aarch64,
        _ => throw setting.Invalid("Write x86_64 or aarch64."),
    };

    public override string ToString() =>
        $"{Runtime.Name}, Python {PythonVersion}, Java {JavaFullVersion}, glibc {GlibcVersion}, {ArchitectureName}";

    private static Version ReadPython(Setting setting, Version usual)
    {
        if (setting.Text is null)
        {
            return usual;
        }

        if (!Version.TryParse(setting.Text, out var version) || version is not { Major: 3, Minor: >= 6 and < 100, Revision: < 0 })
        {
            throw setting.Invalid("Write a version from 3.6 on, such as 3.11 or 3.11.7.");
        }

        // Some packages shun the first releases of a Python, so a bare 3.9 stands for a mature one.
        return version.Build >= 0 ? version : version.Minor == usual.Minor ? usual : new(3, version.Minor, 10);
    }

    private static string ReadJava(Setting setting, string usual) => setting.Text is null ? usual : FeatureRelease(setting.Text) switch
    {
        null => throw setting.Invalid("Write a version from 8 on, such as 11 or 17."),
        _ when setting.Text.Count('.') >= 2 => setting.Text,
        var release when release == FeatureRelease(usual) => usual,
        8 => "1.8.0",
        var release => FormattableString.Invariant($"{release}.0.0"),
    };

    private static int? FeatureRelease(string version) =>
        int.TryParse((version.StartsWith("1.", StringComparison.Ordinal) ? version[2..] : version).Split('.')[0],
            NumberStyles.None, CultureInfo.InvariantCulture, out var release) && release is >= 8 and < 100 ? release : null;

    public static Version? ReadGlibc(Setting setting) =>
        setting.Text is null ? null
        : Version.TryParse(setting.Text.Replace('_', '.'), out var version) && version is { Major: 2, Minor: >= 5 and < 100 }
            ? new(2, version.Minor)
        : throw setting.Invalid("Write a version such as 2.17 or 2.28.");
}
