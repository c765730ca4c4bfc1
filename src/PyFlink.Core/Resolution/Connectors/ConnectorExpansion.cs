using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Resolution.Connectors;

/// <summary>
/// The step that turns each <c>FlinkConnector</c> into <c>MavenReference</c> and <c>Relocation</c> items. They are marked
/// <c>Implicit</c>, so that the project's own items of the same names win.
/// </summary>
internal static class ConnectorExpansion
{
    public const string ItemKind = "FlinkConnector";

    public static Task<IReadOnlyList<ProjectItem>> RunAsync(BuildContext context, CancellationToken cancellation) =>
        new IncrementalStep(context, "connectors")
            .DependsOnProperties("DeployTarget", "FlinkVersion")
            .DependsOnItems(ItemKind)
            .DependsOnValues(context.Project.Items(ItemKind).Select(item => item.Location.ToString()))
            .RunAsync(() => Task.Run(() => new StepResult(Expand(context.Project, context.Log), []), cancellation));

    public static List<ProjectItem> Expand(Project project, DiagnosticLog log)
    {
        var runtime = Target.Read(project).Runtime;

        // Where two connectors share an artifact, the one that states a version decides.
        var stated = project.Items(ItemKind).FindAll(item => item["Version"].Text is not null);
        var expansions = project.Items(ItemKind).ConvertAll(item => new Expansion(item, [.. ItemsOf(item, runtime, log)]));
        var chosen = expansions.OrderBy(each => stated.Contains(each.Connector) ? 0 : 1).SelectMany(each => each.Items)
            .ToLookup(item => item.Include);
        return [.. expansions.SelectMany(each => each.Items).Select(item => item.Include).Distinct().Select(name => chosen[name].First())];
    }

    private static IEnumerable<ProjectItem> ItemsOf(ProjectItem item, Runtime runtime, DiagnosticLog log)
    {
        ProjectItem Implicit(string kind, string include) => ProjectItem.Create(kind, include, item.Location).With("Implicit", "true");

        return Find(item, runtime, log) is not { } release ? [] :
        [
            .. release.Artifacts.Select(artifact =>
                Implicit("MavenReference", artifact.Name).With("Version", artifact.Version)
                    .With("Bundle", artifact.MustBundle ? "true" : null)),
            .. release.Relocations.Select(relocation => Implicit("Relocation", relocation.From).With("To", relocation.To)),
        ];
    }

    private static ConnectorRelease? Find(ProjectItem item, Runtime runtime, DiagnosticLog log)
    {
        var name = item.Include.Trim();
        if (runtime is not FlinkRuntime flink)
        {
            log.Report(Problems.ConnectorUnavailable.At(item.Location, $"'{name}' is for Flink, and the project targets {runtime.Name}.",
                "Name Spark's own connector in a MavenReference."));
            return null;
        }

        if (Connector.Named(name) is not { } connector)
        {
            log.Report(IsBuiltIn(name, flink)
                ? Problems.ConnectorBuiltIn.At(item.Location, $"'{name}' comes with {flink.Name} and needs no jar.", "You can remove it.")
                : Problems.UnknownConnector.At(item.Location, $"There is no FlinkConnector '{name}'.", Suggest(name)));
            return null;
        }

        var release = connector.ReleaseFor(flink, item["Version"].Text);
        if (release is null)
        {
            log.Report(Problems.ConnectorUnavailable.At(item.Location, connector.ExplainAbsence(flink),
                "Change FlinkVersion or, if one has appeared since, name it in a MavenReference."));
        }

        return release;
    }

    private static bool IsBuiltIn(string name, FlinkRuntime runtime) =>
        runtime.Rows("flink-factories.tsv").Select(row => row["identifier"]).Append("s3").Contains(name, StringComparer.OrdinalIgnoreCase);

    private static string Suggest(string name)
    {
        var names = Connector.All().ConvertAll(connector => connector.Name);
        return name.Contains(':') ? $"""For an artifact, write <MavenReference Include="{name}" />."""
            : Spelling.Nearest(name, names) is [_, ..] near ? $"Did you mean {Spelling.List(near.Select(each => $"'{each}'"), "or")}?"
            : $"Write {Spelling.List(names, "or")}. Any other connector is a MavenReference.";
    }

    private sealed record Expansion(ProjectItem Connector, List<ProjectItem> Items);
}
