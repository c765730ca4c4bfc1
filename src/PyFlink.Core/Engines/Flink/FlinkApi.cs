using PyFlink.Core.Engines.Local.Toolchain;
using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Resolution.Maven;

namespace PyFlink.Core.Engines.Flink;

/// <summary>
/// Gives the target's Flink API as <c>ProvidedJar</c> items, when a <c>JavaSource</c> names a class
/// of Flink's that the project does not supply. The release is fixed, so nothing is locked.
/// </summary>
internal static class FlinkApi
{
    private const string Group = "org.apache.flink";

    /// <summary>With what they bring: functions, the Table API and the DataStream API.</summary>
    private static readonly string[] Artifacts =
        ["flink-table-api-java-bridge", "flink-streaming-java"];

    /// <param name="resolved">The jars of the project's own references.</param>
    public static async Task<IReadOnlyList<ProjectItem>> RestoreAsync(BuildContext context,
        IReadOnlyList<ProjectItem> resolved, CancellationToken cancellation)
    {
        var project = context.Project;
        var items = project.Items("JavaSource");
        if (items is [] || Target.Read(project).Runtime is not FlinkRuntime runtime)
        {
            return [];
        }

        var sources = items.ConvertAll(item => project.FullPath(item.Include));
        var jars = project.Items("JarReference").Concat(resolved)
            .Select(jar => project.FullPath(jar.Include)).ToList();
        var location = items[0].Location;
        var step = new IncrementalStep(context, "FlinkApi")
            .DependsOnProperties([.. Target.Properties, "LocalPython", "MavenSettingsFile"])
            .DependsOnItems("MavenRepository")
            .DependsOnValues(FileCache.FolderOf(context))
            .DependsOnFiles([.. sources, .. jars]);
        return await step.RunAsync(async () =>
        {
            // A jar that a later target makes may hold Flink.
            if (!jars.TrueForAll(File.Exists) || FirstMissingName(sources, jars) is not { } missing)
            {
                return new([], []);
            }

            var installed = await InstalledFlink.ApiJarsAsync(context, runtime, cancellation);
            var api = installed is []
                ? await FetchAsync(context, runtime, missing, location, cancellation)
                : installed;
            var provided = api.Select(jar => ProjectItem.Create("ProvidedJar", jar, location));
            return new([.. provided], api);
        });
    }

    private static string? FirstMissingName(List<string> sources, List<string> jars)
    {
        var names = sources.FindAll(File.Exists)
            .ConvertAll(source => JavaNames.Read(TextFile.Read(source)));
        var wanted = names.SelectMany(source => source.Used).Where(IsFlinks).ToList();
        if (wanted is [])
        {
            return null;
        }

        var classes = names.SelectMany(source => source.Declared)
            .Concat(jars.SelectMany(FlinkClassesOf)).ToHashSet();
        var wildcards = classes.Select(name => name[..(name.LastIndexOf('.') + 1)] + "*")
            .ToHashSet();
        return wanted.Find(name =>
            !wildcards.Contains(name) && !Owners(name).Any(classes.Contains));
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
        return [.. zip.Entries.Select(entry => entry.Name)
            .Where(name => name.EndsWith(Suffix, StringComparison.Ordinal))
            .Select(name => name[..^Suffix.Length].Replace('/', '.'))
            .Where(IsFlinks)];
    }

    private static async Task<string[]> FetchAsync(BuildContext context, FlinkRuntime runtime,
        string missing, Location location, CancellationToken cancellation)
    {
        using var maven = new MavenSession(context);
        var artifacts = Artifacts.Select(id => Artifact.Parse($"{Group}:{id}:{runtime.Release}"));
        try
        {
            var jars = await maven.FetchClassPathAsync(artifacts, location, cancellation);
            return [.. jars.Select(jar => jar.Path!)];
        }
        catch (DiagnosticException exception)
        {
            var failure = exception.Diagnostic;
            throw new DiagnosticException(failure with
            {
                Location = failure.Location ?? location,
                Cause = $"A JavaSource names {missing}, so it needs Flink's API. {failure.Cause}",
                Fix = $"{failure.Fix} Or set LocalPython to a Python that has apache-flink "
                    + $"{runtime.Release}, whose jars then serve.",
            });
        }
    }
}
