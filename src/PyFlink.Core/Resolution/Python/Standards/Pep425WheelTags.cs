using System.Globalization;

namespace PyFlink.Core.Resolution.Python.Standards;

/// <summary>
/// Which wheels run on the target, and which is best, in the order of <c>packaging.tags</c>
/// (PEP 425, with the manylinux tags of PEP 600).
/// </summary>
internal sealed class WheelTags(MarkerEnvironment environment, Version glibc)
{
    private const int RanksPerInterpreter = 10_000;
    private const int NoFit = int.MaxValue;

    // The minor versions of glibc that the older tags stand for.
    private const int Manylinux1 = 5;
    private const int Manylinux2010 = 12;
    private const int Manylinux2014 = 17;

    private readonly List<string> _interpreters = Interpreters(environment.Python.Minor);

    public Version Python => environment.Python;

    /// <summary>Lower is better; null when the wheel does not run on the target.</summary>
    /// <param name="named">The user chose this file, so a plain linux tag is trusted.</param>
    public int? Rank(DistributionName wheel, bool named = false)
    {
        var best = NoFit;
        foreach (var interpreter in wheel.Interpreters)
        {
            var index = _interpreters.IndexOf(interpreter);
            foreach (var platform in index < 0 ? [] : wheel.Platforms)
            {
                best = Math.Min(best, RankTag(index, platform, named));
            }
        }

        return best == NoFit ? null : best;
    }

    /// <summary>The oldest glibc with which the wheel would run on the target, or null.</summary>
    public Version? GlibcNeeded(DistributionName wheel)
    {
        Version? Glibc(string platform) => GlibcMinor(platform) is { } minor ? new(2, minor) : null;

        var fitsPython = Array.Exists(wheel.Interpreters, _interpreters.Contains);
        return fitsPython ? wheel.Platforms.Select(Glibc).Min() : null;
    }

    public override string ToString() =>
        $"Python {Python.ToString(2)} on Linux "
        + $"{environment.Machine} with glibc {glibc.ToString(2)}";

    /// <summary>Each pair of interpreter and ABI that CPython 3 accepts, best first.</summary>
    private static List<string> Interpreters(int minor)
    {
        var abi = minor < 8 ? $"cp3{minor}m" : $"cp3{minor}";
        List<string> tags = [$"cp3{minor}-{abi}", $"cp3{minor}-abi3", $"cp3{minor}-none"];
        for (var older = minor - 1; older >= 2; older--)
        {
            tags.Add($"cp3{older}-abi3");
        }

        tags.AddRange($"py3{minor}-none", "py3-none");
        for (var older = minor - 1; older >= 0; older--)
        {
            tags.Add($"py3{older}-none");
        }

        return tags;
    }

    /// <param name="interpreter">Its place in the list.</param>
    private int RankTag(int interpreter, string platform, bool named)
    {
        var start = interpreter * RanksPerInterpreter;
        if (platform == "any")
        {
            // Pure wheels come after all compiled ones.
            var isPure = _interpreters[interpreter].EndsWith("-none", StringComparison.Ordinal);
            return isPure ? start + (_interpreters.Count * RanksPerInterpreter) : NoFit;
        }

        if (named && platform == "linux_" + environment.Machine)
        {
            return start + RanksPerInterpreter - 1;
        }

        if (GlibcMinor(platform) is not { } minor || minor > glibc.Minor)
        {
            return NoFit;
        }

        // The newest glibc comes first, and each tag of PEP 600 before its older alias.
        var isAlias = !platform.StartsWith("manylinux_", StringComparison.Ordinal);
        return start + (2 * (glibc.Minor - minor)) + (isAlias ? 1 : 0);
    }

    private int? GlibcMinor(string platform)
    {
        var suffix = "_" + environment.Machine;
        if (!platform.EndsWith(suffix, StringComparison.Ordinal))
        {
            return null;
        }

        var minor = platform[..^suffix.Length].Split('_') switch
        {
            ["manylinux1"] => Manylinux1,
            ["manylinux2010"] => Manylinux2010,
            ["manylinux2014"] => Manylinux2014,
            ["manylinux", "2", var digits]
                when int.TryParse(digits, CultureInfo.InvariantCulture, out var number) => number,
            _ => 0,
        };
        var oldest = environment.Machine == "x86_64" ? Manylinux1 : Manylinux2014;
        return minor >= oldest ? minor : null;
    }
}
