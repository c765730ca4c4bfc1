using System.Globalization;

namespace PyFlink.Core.Resolution.Python.Standards;

/// <summary>Which wheels run on the target, and which is best, in the order of <c>packaging.tags</c> (PEP 425 and 600).</summary>
internal sealed class WheelTags
{
    private const int RanksPerInterpreter = 10_000;

    private readonly List<string> _interpreters;
    private readonly MarkerEnvironment _environment;
    private readonly Version _glibc;

    public WheelTags(MarkerEnvironment environment, Version glibc)
    {
        (_environment, _glibc) = (environment, glibc);
        var minor = environment.Python.Minor;
        _interpreters =
        [
            $"cp3{minor}-cp3{minor}{(minor < 8 ? "m" : "")}",
            $"cp3{minor}-abi3",
            $"cp3{minor}-none",
        ];
        for (var older = minor - 1; older >= 2; older--)
        {
            _interpreters.Add($"cp3{older}-abi3");
        }

        _interpreters.AddRange($"py3{minor}-none", "py3-none");
        for (var older = minor - 1; older >= 0; older--)
        {
            _interpreters.Add($"py3{older}-none");
        }
    }

    public Version Python => _environment.Python;

    /// <summary>Lower is better; null when the wheel does not run on the target.</summary>
    /// <param name="named">The user chose this very file, so a plain <c>linux</c> tag, which promises no glibc, is taken on trust.</param>
    public int? Rank(DistributionName wheel, bool named = false)
    {
        var best = int.MaxValue;
        foreach (var interpreter in wheel.Interpreters)
        {
            var index = _interpreters.IndexOf(interpreter);
            foreach (var platform in index < 0 ? [] : wheel.Platforms)
            {
                best = Math.Min(
                    best,
                    platform switch
                    {
                        "any" when interpreter.EndsWith("-none", StringComparison.Ordinal) => (
                            _interpreters.Count + index
                        ) * RanksPerInterpreter,
                        _ when named && platform == "linux_" + _environment.Machine => (
                            (index + 1) * RanksPerInterpreter
                        ) - 1,
                        _ when GlibcMinor(platform) is { } minor && minor <= _glibc.Minor => (
                            index * RanksPerInterpreter
                        )
                            + (2 * (_glibc.Minor - minor))
                            + (platform["manylinux".Length] == '_' ? 0 : 1),
                        _ => int.MaxValue,
                    }
                );
            }
        }

        return best == int.MaxValue ? null : best;
    }

    /// <summary>The oldest glibc with which the wheel would run on the target, or null when none would do.</summary>
    public Version? GlibcNeeded(DistributionName wheel) =>
        !Array.Exists(wheel.Interpreters, _interpreters.Contains)
            ? null
            : wheel
                .Platforms.Select(platform =>
                    GlibcMinor(platform) is { } minor ? new Version(2, minor) : null
                )
                .Min();

    public override string ToString() =>
        $"Python {_environment.Python.ToString(2)} on Linux {_environment.Machine} with glibc {_glibc.ToString(2)}";

    private int? GlibcMinor(string platform)
    {
        var suffix = "_" + _environment.Machine;
        var minor = !platform.EndsWith(suffix, StringComparison.Ordinal)
            ? 0
            : platform[..^suffix.Length].Split('_') switch
            {
                ["manylinux1"] => 5,
                ["manylinux2010"] => 12,
                ["manylinux2014"] => 17,
                ["manylinux", "2", var digits]
                    when int.TryParse(digits, CultureInfo.InvariantCulture, out var number) =>
                    number,
                _ => 0,
            };
        return minor >= (_environment.Machine == "x86_64" ? 5 : 17) ? minor : null;
    }
}
