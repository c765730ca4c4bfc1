using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Engines.Local.Toolchain;

/// <summary>What a target's engine asks of this machine.</summary>
internal sealed class EngineNeeds(Target target)
{
    public Engine Engine => target.Engine;

    public EnginePackage Package { get; } = target.Engine.Package;

    /// <summary>Such as "PyFlink 1.20.5".</summary>
    public string Name => $"Py{Engine.Family} {Engine.Release}";

    /// <summary>The minor versions of Python 3 that it runs on, the best first.</summary>
    public IReadOnlyList<int> Pythons
    {
        get
        {
            var wanted = target.PythonVersion.Minor;
            var all = Between(
                Package.OldestPython.Minor,
                Math.Max(Package.NewestPython.Minor, wanted)
            );
            return [.. all.Reverse().Prepend(wanted).Distinct()];
        }
    }

    /// <summary>
    /// The feature releases of Java that it runs on, oldest first. The jar may hold classes for
    /// the target's Java, so no older one will do.
    /// </summary>
    public IReadOnlyList<int> Javas =>
        [.. Between(target.JavaVersion, Math.Max(target.JavaVersion, Package.NewestJava))];

    /// <summary>Whether the interpreter has this engine at the same major version.</summary>
    public bool IsServedBy(LocalPython python) =>
        python.EngineRelease?.Split('.')[0] == Engine.Release.Split('.')[0];

    private static IEnumerable<int> Between(int first, int last) =>
        Enumerable.Range(first, Math.Max(0, last - first + 1));
}
