using PyFlink.Core.Engines.Local;
using PyFlink.Core.Engines.Local.Toolchain;
using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Resolution.Locking;
using PyFlink.Core.Resolution.Maven;

namespace PyFlink.Core.Engines.Flink;

/// <summary>
/// Gives the target's Flink API when a <c>JavaSource</c> names a class
/// of Flink's that the project does not supply. The release is fixed, so nothing is locked.
/// </summary>
internal static class FlinkApi
{
    private const string Group = "org.apache.flink";

    /// <summary>With what they bring: functions, the Table API and the DataStream API.</summary>
    private static readonly string[] Artifacts =
    [
        "flink-table-api-java-bridge",
        "flink-streaming-java",
    ];

    public static async Task<IReadOnlyList<ProvidedJar>> RestoreAsync(
        BuildContext context,
        CancellationToken cancellation
    ) =>
        context.Project.Items(ItemKinds.JavaSource) is []
            ? []
            : await new IncrementalStep(context, "FlinkApi").RunAsync(FindAsync, cancellation);

    private static async Task<IReadOnlyList<ProvidedJar>> FindAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var project = context.Project;
        var items = project.Items(ItemKinds.JavaSource);
        var sources = items.ConvertAll(item => project.FullPath(item.Include));
        var jars = JarRestore.CompileClassPath(project);

        // A jar that a later target makes may hold Flink.
        if (!jars.TrueForAll(Disk.FileExists) || FirstMissingName(sources, jars) is not { } missing)
        {
            return [];
        }

        var location = items[0].Location;
        var api = await FindInstalledAsync(context, cancellation)
            ?? await FetchAsync(context, project.Target.Engine, missing, location, cancellation);
        return [.. api.Select(jar => new ProvidedJar(jar, location))];
    }

    /// <summary>
    /// The API's jars in the interpreter that <c>LocalPython</c> names, if they fit.
    /// </summary>
    private static async Task<string[]?> FindInstalledAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        // A build needs no Python. Running the job says what is wrong with this one.
        if (
            context.Project[RunProperties.LocalPython].Text is not { } name
            || LocalPython.FindNamed(context, name) is not { } program
        )
        {
            return null;
        }

        var needs = new EngineNeeds(context.Project.Target);
        var python = await new PythonProbe(context, needs).DescribeAsync([program], cancellation);
        if (python is null || !needs.IsServedBy(python))
        {
            return null;
        }

        var folder = Path.Combine(python.EngineHome!, "lib");
        var core = Disk.FilesIn(folder, "flink-dist-*.jar");
        var table = Disk.FilesIn(folder, "flink-table-api-java-uber-*.jar");
        return core is [_] && table is [_] ? [.. core, .. table] : null;
    }

    private static string? FirstMissingName(List<string> sources, List<string> jars)
    {
        var names = sources
            .FindAll(Disk.FileExists)
            .ConvertAll(source => JavaNames.Read(TextFile.Read(source)));
        var wanted = names.SelectMany(source => source.Used).Where(IsFlinks).ToList();
        if (wanted is [])
        {
            return null;
        }

        var classes = names
            .SelectMany(source => source.Declared)
            .Concat(jars.SelectMany(FlinkClassesOf))
            .ToHashSet();
        var wildcards = classes
            .Select(name => name[..(name.LastIndexOf('.') + 1)] + "*")
            .ToHashSet();
        return wanted.Find(name =>
            !wildcards.Contains(name) && !Owners(name).Any(classes.Contains)
        );
    }

    private static bool IsFlinks(string name) =>
        name.StartsWith(Group + ".", StringComparison.Ordinal);

    /// <summary>A name may go on past its class, to a member.</summary>
    private static IEnumerable<string> Owners(string name)
    {
        for (var end = name.Length; end > 0; end = name.LastIndexOf('.', end - 1))
        {
            yield return name[..end];
        }
    }

    private static List<string> FlinkClassesOf(string jar)
    {
        const string Suffix = ".class";
        using var zip = ZipReader.Open(jar);
        return
        [
            .. zip
                .Entries.Select(entry => entry.Name)
                .Where(name => name.EndsWith(Suffix, StringComparison.Ordinal))
                .Select(name => name[..^Suffix.Length].Replace('/', '.'))
                .Where(IsFlinks),
        ];
    }

    private static async Task<string[]> FetchAsync(
        BuildContext context,
        Engine engine,
        string missing,
        Location location,
        CancellationToken cancellation
    )
    {
        using var maven = new MavenSession(context);
        var artifacts = Artifacts.Select(id => Artifact.Parse($"{Group}:{id}:{engine.Release}"));
        try
        {
            var jars = await maven.FetchClassPathAsync(artifacts, location, cancellation);
            return [.. jars.Select(jar => jar.Path!)];
        }
        catch (DiagnosticException exception)
        {
            var failure = exception.Diagnostic;
            throw new DiagnosticException(
                failure with
                {
                    Location = failure.Location ?? location,
                    Cause =
                        $"A JavaSource names {missing}, so it needs Flink's API. {failure.Cause}",
                    Fix =
                        $"{failure.Fix} Or set LocalPython to a Python that has apache-flink "
                        + $"{engine.Release}, whose jars then serve.",
                }
            );
        }
    }
}
