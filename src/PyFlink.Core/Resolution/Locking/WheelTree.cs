using System.Text;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Resolution.Python.Inputs;
using PyFlink.Core.Resolution.Python.Resolving;

namespace PyFlink.Core.Resolution.Locking;

/// <summary>The Python packages as a tree, with sizes, and why any is left out.</summary>
internal sealed class WheelTree
{
    /// <summary>Deeper than this, a package is named but not opened, so that no chain can overflow the stack.</summary>
    private const int MaximumDepth = 200;

    private readonly StringBuilder _text = new();
    private readonly HashSet<string> _placed = [];
    private readonly Dictionary<string, ResolvedWheel> _wheels;
    private readonly RuntimePolicy _policy;

    private WheelTree(IReadOnlyList<ResolvedWheel> wheels, RuntimePolicy policy) =>
        (_wheels, _policy) = (wheels.ToDictionary(wheel => wheel.Name), policy);

    /// <summary>Restores first, if that is needed. The restore's own target reports its warnings.</summary>
    public static async Task<string> RenderAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var wheels = await WheelRestore.RunAsync(context with { Log = new() }, cancellation);
        using var downloader = context.OpenDownloader(Problems.PythonDownloads);
        var request = await PythonRequest.ReadAsync(context, downloader, cancellation);
        string[] roots =
        [
            .. request
                .Requirements.Where(each => !each.IsConstraint)
                .Select(each => each.Name)
                .Distinct(),
        ];
        if (roots.Length == 0)
        {
            return "Python packages: none\n";
        }

        var tree = new WheelTree(wheels, new(request));
        tree._text.Append(
            FormattableString.Invariant(
                $"Python packages: {wheels.Count} bundled, {Wording.FileSize(wheels.Sum(SizeOf))}\n"
            )
        );
        tree.Write(roots, "");
        return tree._text.ToString();
    }

    private static long SizeOf(ResolvedWheel wheel) => Disk.Info(wheel.Path).Length;

    private void Write(string[] names, string indent)
    {
        // Siblings take their places before any of them is opened, so what the project asks for stands at the top.
        var first = names
            .Where(name => _placed.Add(name) && indent.Length < 3 * MaximumDepth)
            .ToHashSet();
        foreach (var name in names)
        {
            var isLast = name == names[^1];
            var wheel = _wheels.GetValueOrDefault(name);
            _text
                .Append(indent)
                .Append(isLast ? @"\- " : "+- ")
                .Append(Describe(name, wheel, first.Contains(name)))
                .Append('\n');
            if (wheel is not null && first.Contains(name))
            {
                Write([.. wheel.Dependencies], indent + (isLast ? "   " : "|  "));
            }
        }
    }

    private string Describe(string name, ResolvedWheel? wheel, bool isFirst) =>
        wheel is not null && isFirst ? $"{name} {wheel.Version}  {Wording.FileSize(SizeOf(wheel))}"
        : wheel is not null ? $"({name} {wheel.Version} listed elsewhere)"
        : _policy.Installed(name) is { } version
            ? $"{name} {version}  not bundled: provided by {_policy.Engine.Name}"
        : _policy.Engine.ForbiddenPackages.Contains(name)
            ? $"{name}  not bundled: provided by {_policy.Engine.Name}"
        : $"{name}  not bundled: Bundle=\"false\"";
}
