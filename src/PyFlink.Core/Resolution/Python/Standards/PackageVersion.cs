using System.Globalization;

namespace PyFlink.Core.Resolution.Python.Standards;

/// <summary>A version of a Python package (PEP 440). <c>1.0</c> equals <c>1.0.0</c>.</summary>
internal sealed record PackageVersion(long[] Release) : IComparable<PackageVersion>
{
    public long Epoch { get; init; }

    /// <summary>"a", "b" or "rc", or null when this is no alpha, beta or candidate.</summary>
    public string? Phase { get; init; }

    public long PhaseNumber { get; init; }

    public long? Post { get; init; }

    public long? Dev { get; init; }

    /// <summary>The parts after <c>+</c>.</summary>
    public string[] Local { get; init; } = [];

    public bool IsPrerelease => Phase is not null || Dev is not null;

    public PackageVersion Public => Local.Length == 0 ? this : this with { Local = [] };

    /// <summary>A development release of the final version comes before its alphas.</summary>
    private int PhaseOrder => Phase?[0] ?? (Post is null && Dev is not null ? 0 : int.MaxValue);

    /// <summary>The version, in any of the spellings that PEP 440 allows, or null.</summary>
    public static PackageVersion? Parse(string text) => new VersionParser(text).Read();

    public static bool operator <(PackageVersion a, PackageVersion b) => a.CompareTo(b) < 0;

    public static bool operator <=(PackageVersion a, PackageVersion b) => a.CompareTo(b) <= 0;

    public static bool operator >(PackageVersion a, PackageVersion b) => a.CompareTo(b) > 0;

    public static bool operator >=(PackageVersion a, PackageVersion b) => a.CompareTo(b) >= 0;

    /// <summary>A number of the release. Those left off are zero.</summary>
    public long Part(int index) => index < Release.Length ? Release[index] : 0;

    public int CompareTo(PackageVersion? other)
    {
        if (other is null)
        {
            return 1;
        }

        var order = Epoch.CompareTo(other.Epoch);
        for (var i = 0; order == 0 && i < Math.Max(Release.Length, other.Release.Length); i++)
        {
            order = Part(i).CompareTo(other.Part(i));
        }

        order = order != 0 ? order : PhaseOrder.CompareTo(other.PhaseOrder);
        order = order != 0 ? order : PhaseNumber.CompareTo(other.PhaseNumber);
        order = order != 0 ? order : (Post ?? -1).CompareTo(other.Post ?? -1);
        order = order != 0 ? order : (Dev ?? long.MaxValue).CompareTo(other.Dev ?? long.MaxValue);
        for (var i = 0; order == 0 && i < Math.Min(Local.Length, other.Local.Length); i++)
        {
            order = CompareLocalParts(Local[i], other.Local[i]);
        }

        return order != 0 ? order : Local.Length.CompareTo(other.Local.Length);
    }

    public bool Equals(PackageVersion? other) => CompareTo(other) == 0;

    public override int GetHashCode() =>
        unchecked((int)((((Part(0) * 1009) + Part(1)) * 1009) + Part(2) + (Dev ?? PhaseNumber)));

    /// <summary>The normal form.</summary>
    public override string ToString() =>
        string.Concat(
            Epoch == 0 ? "" : Digits(Epoch) + "!",
            string.Join('.', Array.ConvertAll(Release, Digits)),
            Phase is null ? "" : Phase + Digits(PhaseNumber),
            Post is { } post ? ".post" + Digits(post) : "",
            Dev is { } dev ? ".dev" + Digits(dev) : "",
            Local.Length == 0 ? "" : "+" + string.Join('.', Local)
        );

    private static string Digits(long number) => number.ToString(CultureInfo.InvariantCulture);

    /// <summary>Words come before numbers. Numbers have no leading zeros, so the longer is the greater.</summary>
    private static int CompareLocalParts(string a, string b)
    {
        static int Size(string part) =>
            part.AsSpan().ContainsAnyExceptInRange('0', '9') ? 0 : part.Length;
        return Size(a) != Size(b) ? Size(a).CompareTo(Size(b)) : string.CompareOrdinal(a, b);
    }
}
