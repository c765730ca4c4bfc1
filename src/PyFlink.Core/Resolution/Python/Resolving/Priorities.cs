namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>
/// Which package is decided next, by uv's rules: pinned ones first, and otherwise in the order in
/// which they were met. After five conflicts the package that keeps being rejected goes before the
/// one that rejects it, or it would slide back to ancient versions.
/// </summary>
internal sealed class Priorities
{
    private const int ConflictThreshold = 5;

    private readonly Dictionary<string, Standing> _standings = [];
    private readonly List<Package> _toPostpone = [];

    private enum Tier
    {
        Pinned,
        OftenRejected,
        OftenCulprit,
        Usual,
    }

    public void Note(string name, bool isPinned)
    {
        _standings.TryAdd(name, new(_standings.Count));
        if (isPinned)
        {
            _standings[name].Tier = Tier.Pinned;
        }
    }

    /// <summary>The package that most needs a decision. It comes before its extras.</summary>
    public Package? Next(IEnumerable<Package> packages)
    {
        Package? best = null;
        foreach (var package in packages)
        {
            var isOpen = package.IsRequired && !package.IsDecided;
            var awaitsBase = package.Base is { IsDecided: false };
            if (isOpen && !awaitsBase && (best is null || Rank(package) < Rank(best)))
            {
                best = package;
            }
        }

        return best;
    }

    public void NoteConflict(Package rejected, IEnumerable<Package> involved)
    {
        var culprits = involved
            .Where(package => package.Name != rejected.Name)
            .DistinctBy(package => package.Name)
            .ToList();
        if (culprits.Count == 0)
        {
            return;
        }

        var standing = _standings[rejected.Name];
        standing.Rejections++;
        if (standing.Rejections == ConflictThreshold && standing.Tier != Tier.Pinned)
        {
            standing.Tier = Tier.OftenRejected;
        }

        foreach (var culprit in culprits)
        {
            var blamed = _standings[culprit.Name];
            blamed.Blame++;
            if (blamed.Blame == ConflictThreshold && blamed.Tier == Tier.Usual)
            {
                blamed.Tier = Tier.OftenCulprit;
                _toPostpone.Add(culprit.Base ?? culprit);
            }
        }
    }

    /// <summary>The packages that have just lost their place, and so their decisions.</summary>
    public List<Package> TakePostponed()
    {
        List<Package> postponed = [.. _toPostpone];
        _toPostpone.Clear();
        return postponed;
    }

    private long Rank(Package package) =>
        ((long)_standings[package.Name].Tier << 32) + _standings[package.Name].Order;

    private sealed class Standing(int order)
    {
        public int Order => order;

        public Tier Tier { get; set; } = Tier.Usual;

        public int Rejections { get; set; }

        public int Blame { get; set; }
    }
}
