using System.Text;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Resolution.Python.Inputs;
using PyFlink.Core.Resolution.Python.Resolving;

namespace PyFlink.Core.Resolution.Locking;

/// <summary>The Python packages as a tree, with sizes, and why any is left out.</summary>
internal sealed class WheelTree(Dictionary<string, ResolvedWheel> wheels, RuntimePolicy policy)
{
    /// <summary>Deeper packages are named but not opened, lest the stack overflow.</summary>
    private const int MaximumDepth = 200;

    private readonly StringBuilder _text = new();
    private readonly HashSet<string> _placed = [];

    /// <summary>Restores first if needed. The restore's own target reports its warnings.</summary>
    public static async Task<string> RenderAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var wheels = await WheelRestore.RunAsync(context with { Log = new() }, cancellation);
        using var downloader = context.OpenDownloader(Problems.PythonDownloads);
        var request = await PythonRequest.ReadAsync(context, downloader, cancellation);
        var required = request.Requirements.Where(each => !each.IsConstraint);
        var roots = required.Select(each => each.Name).Distinct().ToArray();
        if (roots.Length == 0)
        {
            return "Python packages: none\n";
        }

        var tree = new WheelTree(wheels.ToDictionary(wheel => wheel.Name), new(request));
        tree.Write(roots, "");
        var size = Wording.FileSize(wheels.Sum(SizeOf));
        return $"Python packages: {wheels.Count} bundled, {size}\n{tree._text}";
    }

    private static long SizeOf(ResolvedWheel wheel) => Disk.Info(wheel.Path).Length;

    private void Write(string[] names, string indent)
    {
        // Siblings are placed before any is opened, so what the project asks for stands at the top.
        var first = names
            .Where(name => _placed.Add(name) && indent.Length < 3 * MaximumDepth)
            .ToHashSet();
        foreach (var name in names)
        {
            var isLast = name == names[^1];
            var wheel = wheels.GetValueOrDefault(name);
            var branch = isLast ? @"\- " : "+- ";
            _text.Append(indent + branch + Describe(name, wheel, first.Contains(name)) + "\n");
            if (wheel is not null && first.Contains(name))
            {
                Write([.. wheel.Dependencies], indent + (isLast ? "   " : "|  "));
            }
        }
    }

    private string Describe(string name, ResolvedWheel? wheel, bool isFirst)
    {
        if (wheel is not null)
        {
            return isFirst
                ? $"{name} {wheel.Version}  {Wording.FileSize(SizeOf(wheel))}"
                : $"({name} {wheel.Version} listed elsewhere)";
        }

        var provided = $"not bundled: provided by {policy.Engine.Name}";
        if (policy.Installed(name) is { } version)
        {
            return $"{name} {version}  {provided}";
        }

        if (!policy.IsLeftOut(name))
        {
            return $"{name}  not bundled: see {Problems.DefaultRequirementsFailed.Code}";
        }

        return policy.Engine.ForbiddenPackages.Contains(name)
            ? $"{name}  {provided}"
            : $"{name}  not bundled: Bundle=\"false\"";
    }
}
