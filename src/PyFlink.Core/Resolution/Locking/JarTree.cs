using System.Text;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Resolution.Maven;
using PyFlink.Core.Resolution.Maven.Graph;

namespace PyFlink.Core.Resolution.Locking;

/// <summary>The jars as a tree, with sizes, and why each version won or lost.</summary>
internal sealed class JarTree(ResolvedGraph resolution, JarBundling bundling)
{
    private readonly StringBuilder _text = new();
    private readonly Dictionary<Node, ResolvedArtifact> _winners =
        resolution.Artifacts.ToDictionary(each => each.Node!);

    /// <summary>Reads the POMs under the lock file's pins, and leaves that file alone.</summary>
    public static async Task<string> RenderAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var (project, _, log) = context;
        var request = MavenRequest.Read(project, log);
        if (request.References.Count == 0)
        {
            return "Jars: none\n";
        }

        using var maven = new MavenSession(context);
        var locked = JarLock.Read(new(project, JarLock.Section));
        var fetcher = new JarFetcher(project, request, maven, cancellation);
        var resolution = await fetcher.ResolveAsync(locked);
        return new JarTree(resolution, new(project, request, resolution)).Render();
    }

    private static long SizeOf(ResolvedArtifact jar) => Disk.Info(jar.Path!).Length;

    private static string WhyLost(Node loser, Node? parent)
    {
        var winner = loser.Group.Winner;
        var isWithinRange = winner is not null && loser.Range?.Contains(winner.Version) == true;
        if (winner is null || winner.Artifact == loser.Artifact || isWithinRange)
        {
            return loser.Range is null
                ? "listed elsewhere"
                : $"listed elsewhere, as {winner?.Version}";
        }

        var isRelocated = winner.Artifact.Name != loser.Artifact.Name;
        var name = isRelocated ? winner.ToString() : winner.Version.Text;
        return $"lost to {name}: {WhyWon(winner, loser, parent)}";
    }

    private static string WhyWon(Node winner, Node loser, Node? loserParent)
    {
        if (loser.Group.Ranges.Find(range => !range.Contains(loser.Version)) is { } outside)
        {
            return $"within {outside}";
        }

        if (winner.Parent is null)
        {
            return "named by the project";
        }

        var isNearer = winner.Path().Count <= loserParent?.Path().Count;
        return $"{(isNearer ? "nearer" : "met first")}, under {winner.Parent.Artifact.Id}";
    }

    private string Render()
    {
        var bundled = resolution
            .Artifacts.Where(jar => bundling.WhyNotBundled(jar) is null)
            .ToList();
        var size = Wording.FileSize(bundled.Sum(SizeOf));
        _text.Append(FormattableString.Invariant($"Jars: {bundled.Count} bundled, {size}\n"));
        Write(resolution.Root!, null, "");
        return _text.ToString();
    }

    private void Write(Branch branch, Node? parent, string indent)
    {
        // Of a range's many versions one is shown: the winner, if it is among them.
        var shown = branch
            .All.GroupBy(node => node.Declared)
            .Select(same => same.FirstOrDefault(_winners.ContainsKey) ?? same.Last())
            .ToList();
        var left = shown.Count + branch.Excluded.Count;
        void Line(string text)
        {
            left--;
            _text.Append(indent).Append(left == 0 ? @"\- " : "+- ").Append(text).Append('\n');
        }

        foreach (var node in shown)
        {
            if (_winners.TryGetValue(node, out var winner) && node.Parent == parent)
            {
                Line(Describe(winner, node));
                Write(node.Children, node, indent + (left == 0 ? "   " : "|  "));
            }
            else
            {
                var version = node.Range?.Text ?? node.Artifact.Version;
                var asked = node.Artifact with { Version = version };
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
            bundling.WhyNotBundled(winner) is { } why ? $"not bundled: {why}" : null,
        ];
        var size = winner.Path is null ? "" : "  " + Wording.FileSize(SizeOf(winner));
        return $"{winner.Artifact}{size}  {string.Join("; ", notes.OfType<string>())}".TrimEnd();
    }
}
