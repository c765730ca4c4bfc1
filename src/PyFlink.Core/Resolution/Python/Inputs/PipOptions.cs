using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>
/// The options of requirements files, or of pip's configuration, that say where packages come from
/// and which may be used.
/// </summary>
internal sealed class PipOptions
{
    public Uri? Index { get; set; }

    public List<Uri> ExtraIndexes { get; } = [];

    /// <summary>The one index that a package is taken from, where its file names one.</summary>
    public Dictionary<string, Uri> PackageIndexes { get; } = [];

    public bool NoIndex { get; set; }

    /// <summary>Folders, pages of links, or single files.</summary>
    public List<Uri> FindLinks { get; } = [];

    /// <summary>Hosts, with or without a port, that may use plain HTTP.</summary>
    public List<string> TrustedHosts { get; } = [];

    /// <summary>Null unless stated: then one <c>--hash</c> makes them compulsory.</summary>
    public bool? RequireHashes { get; set; }

    /// <summary>Packages whose pre-releases count like any other release.</summary>
    public PackageSelection Prereleases { get; } = new();

    /// <summary>Packages whose pre-releases are never used.</summary>
    public PackageSelection OnlyFinal { get; } = new();

    public PackageSelection NoBinary { get; } = new();

    public PackageSelection OnlyBinary { get; } = new();

    /// <summary>The options that affect which versions are chosen, as pip spells them.</summary>
    public IEnumerable<string> Summary() =>
        [
            .. Prereleases.Summary("--all-releases"),
            .. OnlyFinal.Summary("--only-final"),
            .. NoBinary.Summary("--no-binary"),
            .. OnlyBinary.Summary("--only-binary"),
        ];
}

/// <summary>The packages that one of two opposite options names. A name beats :all:.</summary>
internal sealed class PackageSelection
{
    private const string All = ":all:";

    private readonly HashSet<string> _names = [];

    public void Add(string list, PackageSelection opposite)
    {
        foreach (var name in Scanner.SplitAtCommas(list).Select(PackageName.Normalize))
        {
            if (name == ":none:")
            {
                _names.Clear();
                continue;
            }

            opposite._names.RemoveWhere(other => name == All || other == name);
            _names.Add(name);
        }
    }

    public bool Covers(string name, PackageSelection opposite) =>
        _names.Contains(name) || (_names.Contains(All) && !opposite._names.Contains(name));

    public IEnumerable<string> Summary(string option) => _names.Select(name => $"{option} {name}");
}
