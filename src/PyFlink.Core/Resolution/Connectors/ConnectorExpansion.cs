using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Resolution.Connectors;

/// <summary>
/// The step that turns each <c>FlinkConnector</c> into <c>MavenReference</c> and <c>Relocation</c>
/// items. They are marked <c>Implicit</c>, so that the project's own items of the same names win.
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
        var chosen = new OrderedDictionary<string, ProjectItem>();
        var decided = new HashSet<string>();
        foreach (var connector in project.Items(ItemKinds.FlinkConnector))
        {
            var statesVersion = connector["Version"].Text is not null;
            foreach (var item in ItemsOf(connector, target, log))
            {
                // Where two connectors share an artifact, the first that states a version decides.
                var decides = statesVersion && decided.Add(item.Include);
                if (decides || !chosen.ContainsKey(item.Include))
                {
                    chosen[item.Include] = item;
                }
            }
        }

        return [.. chosen.Values];
    }

    private static IEnumerable<ProjectItem> ItemsOf(
        ProjectItem item,
        Target target,
        DiagnosticLog log
    )
    {
        ProjectItem Implicit(string kind, string include) =>
            ProjectItem.Create(kind, include, item.Location).AsImplicit();

        if (Find(item, target, log) is not { } release)
        {
            return [];
        }

        var references = release.Artifacts.Select(artifact =>
            Implicit(ItemKinds.MavenReference, artifact.Name)
                .With("Version", artifact.Version)
                .With("Bundle", artifact.MustBundle ? "true" : null)
        );
        var relocations = release.Relocations.Select(relocation =>
            Implicit(ItemKinds.Relocation, relocation.From).With("To", relocation.To)
        );
        return references.Concat(relocations);
    }

    private static ConnectorRelease? Find(ProjectItem item, Target target, DiagnosticLog log)
    {
        var name = item.Include.Trim();
        var flink = target.Engine;

        if (Connector.Named(name) is not { } connector)
        {
            if (flink.BuiltInConnectors.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                var cause = $"'{name}' comes with {flink.Name} and needs no jar.";
                log.Report(
                    Problems.ConnectorBuiltIn.At(item.Location, cause, "You can remove it.")
                );
            }
            else
            {
                var cause = $"There is no FlinkConnector '{name}'.";
                log.Report(Problems.UnknownConnector.At(item.Location, cause, Suggest(name)));
            }

            return null;
        }

        var release = connector.ReleaseFor(flink, item["Version"].Text);
        if (release is null)
        {
            log.Report(
                Problems.ConnectorUnavailable.At(
                    item.Location,
                    connector.ExplainAbsence(target),
                    "Change FlinkVersion or, if one has appeared since, "
                        + "name it in a MavenReference."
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
        if (name.Contains(':'))
        {
            return $"""For an artifact, write <MavenReference Include="{name}" />.""";
        }

        var names = Connector.All().ConvertAll(connector => connector.Name);
        return Spelling.Nearest(name, names) is [_, ..] near
            ? $"Did you mean {Wording.List(near.Select(each => $"'{each}'"), "or")}?"
            : $"Write {Wording.List(names, "or")}. Any other connector is a MavenReference.";
    }
}
