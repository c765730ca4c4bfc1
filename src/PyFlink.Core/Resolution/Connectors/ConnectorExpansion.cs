using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Resolution.Connectors;

/// <summary>
/// The step that turns each <c>FlinkConnector</c> into <c>MavenReference</c> and <c>Relocation</c> items. They are marked
/// <c>Implicit</c>, so that the project's own items of the same names win.
/// </summary>
internal static class ConnectorExpansion
{
    public static Task<IReadOnlyList<ProjectItem>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    ) => new IncrementalStep(context, "connectors").RunForItemsAsync(ExpandAsync, cancellation);

    public static List<ProjectItem> Expand(Project project, DiagnosticLog log)
    {
        var target = project.Target;

        // Where two connectors share an artifact, the one that states a version decides.
        var stated = project
            .Items(ItemKinds.FlinkConnector)
            .FindAll(item => item["Version"].Text is not null);
        var expansions = project
            .Items(ItemKinds.FlinkConnector)
            .ConvertAll(item => new Expansion(item, [.. ItemsOf(item, target, log)]));
        var chosen = expansions
            .OrderBy(each => stated.Contains(each.Connector) ? 0 : 1)
            .SelectMany(each => each.Items)
            .ToLookup(item => item.Include);
        return
        [
            .. expansions
                .SelectMany(each => each.Items)
                .Select(item => item.Include)
                .Distinct()
                .Select(name => chosen[name].First()),
        ];
    }

    private static IEnumerable<ProjectItem> ItemsOf(
        ProjectItem item,
        Target target,
        DiagnosticLog log
    )
    {
        ProjectItem Implicit(string kind, string include) =>
            ProjectItem.Create(kind, include, item.Location).AsImplicit();

        return Find(item, target, log) is not { } release
            ? []
            :
            [
                .. release.Artifacts.Select(artifact =>
                    Implicit(ItemKinds.MavenReference, artifact.Name)
                        .With("Version", artifact.Version)
                        .With("Bundle", artifact.MustBundle ? "true" : null)
                ),
                .. release.Relocations.Select(relocation =>
                    Implicit(ItemKinds.Relocation, relocation.From).With("To", relocation.To)
                ),
            ];
    }

    private static ConnectorRelease? Find(ProjectItem item, Target target, DiagnosticLog log)
    {
        var name = item.Include.Trim();
        var flink = target.Engine;

        if (Connector.Named(name) is not { } connector)
        {
            log.Report(
                flink.BuiltInConnectors.Contains(name, StringComparer.OrdinalIgnoreCase)
                    ? Problems.ConnectorBuiltIn.At(
                        item.Location,
                        $"'{name}' comes with {flink.Name} and needs no jar.",
                        "You can remove it."
                    )
                    : Problems.UnknownConnector.At(
                        item.Location,
                        $"There is no FlinkConnector '{name}'.",
                        Suggest(name)
                    )
            );
            return null;
        }

        var release = connector.ReleaseFor(flink, item["Version"].Text);
        if (release is null)
        {
            log.Report(
                Problems.ConnectorUnavailable.At(
                    item.Location,
                    connector.ExplainAbsence(target),
                    "Change FlinkVersion or, if one has appeared since, name it in a MavenReference."
                )
            );
        }

        return release;
    }

    private static Task<IReadOnlyList<ProjectItem>> ExpandAsync(
        BuildContext context,
        CancellationToken _
    ) => Task.FromResult<IReadOnlyList<ProjectItem>>(Expand(context.Project, context.Log));

    private static string Suggest(string name)
    {
        var names = Connector.All().ConvertAll(connector => connector.Name);
        return name.Contains(':')
                ? $"""For an artifact, write <MavenReference Include="{name}" />."""
            : Spelling.Nearest(name, names) is [_, ..] near
                ? $"Did you mean {Wording.List(near.Select(each => $"'{each}'"), "or")}?"
            : $"Write {Wording.List(names, "or")}. Any other connector is a MavenReference.";
    }

    private sealed record Expansion(ProjectItem Connector, List<ProjectItem> Items);
}
