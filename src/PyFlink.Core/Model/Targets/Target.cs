namespace PyFlink.Core.Model.Targets;

internal enum Processor
{
    X86_64,
    Aarch64,
}

/// <summary>
/// The Linux machine that the application will run on. Nothing in a build depends on the machine
/// that builds it.
/// </summary>
/// <param name="PythonVersion">Has three parts.</param>
/// <param name="JavaFullVersion">As Java's <c>java.version</c> gives it.</param>
internal sealed record Target(Engine Engine, Version PythonVersion, string JavaFullVersion)
{
    /// <summary>No platform states its own, so the oldest likely one is assumed.</summary>
    public Version GlibcVersion { get; init; } = new(2, 17);

    public Processor Architecture { get; init; } = Processor.X86_64;

    /// <summary>
    /// Where the platform unpacks the application, if requirements may name that path.
    /// </summary>
    public string? MountPath { get; init; }

    /// <summary>Every runtime of the platform, for advice on which other would do.</summary>
    public IReadOnlyList<Target> Offered { get; init; } = [];

    /// <summary>The feature release: 8, 11 or 17.</summary>
    public int JavaVersion => TargetOverrides.FeatureRelease(JavaFullVersion)!.Value;

    /// <summary>As Linux and wheel tags spell it.</summary>
    public string ArchitectureName => Architecture == Processor.X86_64 ? "x86_64" : "aarch64";

    /// <summary>Top-level module names, of the nearest Python that the table knows.</summary>
    public HashSet<string> StandardLibrary
    {
        get
        {
            var rows = DataTable.Read("python-standard-library.tsv");
            var known = rows.SelectMany(row => DataTable.Words(row["python"]))
                .Except(["*"])
                .Select(Version.Parse);
            var nearest = known.MinBy(version => Math.Abs(version.Minor - PythonVersion.Minor))!;
            var ofNearest = rows.Where(row => VersionTable.Covers(row["python"], nearest));
            return [.. ofNearest.SelectMany(row => DataTable.Words(row["modules"]))];
        }
    }

    /// <summary>
    /// The runtimes in a platform's table of <c>release</c>, <c>python</c> and <c>java</c>.
    /// </summary>
    public static List<Target> ReadAll(string table, Func<string, Engine> engineOf)
    {
        var all = DataTable
            .Read(table)
            .ConvertAll(row => new Target(
                engineOf(row["release"]),
                new(row["python"]),
                row["java"]
            ));
        return all.ConvertAll(target => target with { Offered = all });
    }

    public override string ToString() =>
        $"{Engine.Name}, Python {PythonVersion}, Java {JavaFullVersion}, "
        + $"glibc {GlibcVersion}, {ArchitectureName}";
}
