using System.Text;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Resolution.Maven;
using PyFlink.Core.Resolution.Maven.Graph;

namespace PyFlink.Core.Resolution.Locking;

/// <summary>The jars as a tree, with sizes, and why each version won or each artifact is left out.</summary>
internal sealed class JarTree
{
    private readonly StringBuilder _text = new();
    private readonly Dictionary<Node, ResolvedArtifact> _winners;
    private readonly JarBundling _bundling;

    private JarTree(ResolvedGraph resolution, JarBundling bundling) =>
        (_winners, _bundling) = (resolution.Artifacts.ToDictionary(each => each.Node!), bundling);

    /// <summary>Reads the POMs under the lock file's pins, and leaves the lock file as it is.</summary>
    public static async Task<string> RenderAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var request = MavenRequest.Read(context.Project, context.Log);
        if (request.References.Count == 0)
        {
            return "Jars: none\n";
        }

        using var maven = new MavenSession(context);
        var locked = JarLock.Read(new(context.Project, JarLock.Section));
        var resolution = await JarRestore.ResolveAsync(
            new(context.Project, request, maven),
            locked,
            cancellation
        );
        var tree = new JarTree(resolution, new(context.Project, request, resolution));
        var bundled = resolution
            .Artifacts.Where(each => tree._bundling.WhyNotBundled(each) is null)
            .ToList();
        tree._text.Append(
            FormattableString.Invariant(
                $"Jars: {bundled.Count} bundled, {Wording.FileSize(bundled.Sum(SizeOf))}\n"
            )
        );
        tree.Write(resolution.Root!, null, "");
        return tree._text.ToString();
    }

    private static long SizeOf(ResolvedArtifact jar) => Disk.Info(jar.Path!).Length;

    private static string WhyLost(Node loser, Node? parent)
    {
        if (
            loser.Group.Winner is not { } winner
            || winner.Artifact == loser.Artifact
            || loser.Range?.Contains(winner.Version) == true
        )
        {
            return loser.Range is null
                ? "listed elsewhere"
                : $"listed elsewhere, as {loser.Group.Winner?.Version}";
        }

        var reason =
            loser.Group.Ranges.Find(range => !range.Contains(loser.Version)) is { } outside
                ? $"within {outside}"
            : winner.Parent is null ? "named by the project"
            : winner.Path().Count <= parent?.Path().Count
                ? $"nearer, under {winner.Parent.Artifact.Id}"
            : $"met first, under {winner.Parent.Artifact.Id}";
        return $"lost to {(winner.Artifact.Name == loser.Artifact.Name ? winner.Version : winner)}: {reason}";
    }

    private void Write(Branch branch, Node? parent, string indent)
    {
        // Of a range's many versions one is shown: the winner, if it is among them.
        var shown = branch
            .All.GroupBy(node => node.Declared)
            .Select(same => same.FirstOrDefault(_winners.ContainsKey) ?? same.Last())
            .ToList();
        var left = shown.Count + branch.Excluded.Count;
        void Line(string text) =>
            _text.Append(indent).Append(--left == 0 ? @"\- " : "+- ").Append(text).Append('\n');

        foreach (var node in shown)
        {
            if (_winners.TryGetValue(node, out var winner) && node.Parent == parent)
            {
                Line(Describe(winner, node));
                Write(node.Below, node, indent + (left == 0 ? "   " : "|  "));
            }
            else
            {
                var asked = node.Artifact with
                {
                    Version = node.Range?.Text ?? node.Artifact.Version,
                };
                Line($"({asked} {WhyLost(node, parent)})");
            }
        }

        branch.Excluded.ForEach(excluded => Line($"({excluded.Artifact} excluded)"));
    }

    private string Describe(ResolvedArtifact winner, Node node)
    {
        string?[] notes =
        [
            node.RelocatedFrom is [var old, ..] ? $"moved from {old}" : null,
            node.IsVersionManaged && node.Declared.Version != node.Artifact.Version
                ? $"managed from {node.Declared.Version}"
                : null,
            node.Group.Ranges.Count > 0
                ? $"within {Wording.List(node.Group.Ranges.Select(range => range.Text))}"
                : null,
            node.Problem is { Severity: Severity.Warning } ? "no usable POM" : null,
            _bundling.WhyNotBundled(winner) is { } why ? $"not bundled: {why}" : null,
        ];
        var size = winner.Path is null ? "" : "  " + Wording.FileSize(SizeOf(winner));
        return $"{winner.Artifact}{size}  {string.Join("; ", notes.OfType<string>())}".TrimEnd();
    }
}
