using System.Numerics;

namespace PyFlink.Core.Resolution.Python.Solving;

/// <summary>
/// Some of the choices for one package: its known versions, numbered from the oldest, and leaving
/// it out. An index lists every version, so a bit for each makes exact set algebra of PEP 440's
/// irregular comparisons.
/// </summary>
internal sealed class VersionSet
{
    private readonly BigInteger _bits;

    private VersionSet(BigInteger bits) => _bits = bits;

    public static VersionSet None { get; } = new(BigInteger.Zero);

    /// <summary>The choice to leave the package out.</summary>
    public static VersionSet Absent { get; } = new(BigInteger.One);

    public bool IsEmpty => _bits.IsZero;

    public bool AllowsAbsence => !_bits.IsEven;

    public int Count => (int)BigInteger.PopCount(_bits >> 1);

    /// <summary>The highest version, or -1.</summary>
    public int Newest => Math.Max((int)_bits.GetBitLength() - 2, -1);

    /// <summary>The lowest version, or -1.</summary>
    public int Oldest => Newest < 0 ? -1 : (int)BigInteger.TrailingZeroCount(_bits >> 1);

    public static VersionSet Of(int version) => new(BigInteger.One << (version + 1));

    /// <summary>Every version before this one.</summary>
    public static VersionSet Below(int version) => new((BigInteger.One << (version + 1)) - 2);

    public static VersionSet Where<T>(IReadOnlyList<T> versions, Func<T, bool> belongs)
    {
        var bytes = new byte[(versions.Count / 8) + 1];
        for (var bit = 1; bit <= versions.Count; bit++)
        {
            bytes[bit / 8] |= (byte)(belongs(versions[bit - 1]) ? 1 << (bit % 8) : 0);
        }

        return new(new(bytes, isUnsigned: true));
    }

    public static VersionSet Union(IEnumerable<VersionSet> sets) =>
        sets.Aggregate(None, (all, each) => all | each);

    public static VersionSet operator &(VersionSet a, VersionSet b) => new(a._bits & b._bits);

    public static VersionSet operator |(VersionSet a, VersionSet b) => new(a._bits | b._bits);

    public static VersionSet operator -(VersionSet a, VersionSet b) => new(a._bits & ~b._bits);

    public bool Overlaps(VersionSet other) => !(_bits & other._bits).IsZero;

    public bool IsSubsetOf(VersionSet other) => (_bits & other._bits) == _bits;

    /// <summary>The elements of a list that these versions number, newest first.</summary>
    public IEnumerable<T> From<T>(IReadOnlyList<T> versions)
    {
        for (var rest = this; rest.Newest >= 0; rest -= Of(rest.Newest))
        {
            yield return versions[rest.Newest];
        }
    }
}
