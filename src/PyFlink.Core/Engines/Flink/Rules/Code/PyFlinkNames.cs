using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>The names in one PyFlink. An owner is a module, or a class's bare name.</summary>
internal sealed class PyFlinkNames(Version flink)
{
    /// <summary>Its data folders, and what other distributions add to the package.</summary>
    private const string Unlisted = "bin conf examples lib licenses log ml opt plugins";

    private List<Dictionary<string, string>> Rows =>
        field ??= DataTable.Read("flink-python-names.tsv");

    /// <summary>Whether all of its names are known.</summary>
    public bool Knows(string owner) => Rows.Exists(row => row["owner"] == owner && Holds(row));

    public bool Has(string owner, string name) =>
        Rows.Exists(row => row["owner"] == owner && Lists(row["names"], name) && Holds(row));

    public bool Lacks(string owner, string name) =>
        name[0] != '_'
        && !Has(owner, name)
        && Knows(owner)
        && !(owner == "pyflink" && Lists(Unlisted, name));

    /// <summary>The releases in which the owner has the name, as a range, or null.</summary>
    public string? ReleasesOf(string owner, string name) =>
        Rows.Find(row => row["owner"] == owner && Lists(row["names"], name))?["flink"];

    /// <summary>The module with the shortest name that has it, or null.</summary>
    public string? ModuleOf(string name) =>
        Rows.Where(row => IsModule(row["owner"]) && Lists(row["names"], name) && Holds(row))
            .Select(row => row["owner"])
            .MinBy(module => module.Length);

    public IEnumerable<string> In(string owner) =>
        Rows.Where(row => row["owner"] == owner && Holds(row))
            .SelectMany(row => DataTable.Words(row["names"]));

    public static bool IsModule(string owner) =>
        owner.StartsWith("pyflink", StringComparison.Ordinal);

    /// <summary>What to write in place of a name that is gone, or null.</summary>
    public static string? ReplacementOf(string name) =>
        DataTable
            .Read("flink-python-replacements.tsv")
            .Find(row => Lists(row["names"], name))
            ?["fix"];

    private static bool Lists(string cell, string word) =>
        $" {cell} ".Contains($" {word} ", StringComparison.Ordinal);

    private bool Holds(Dictionary<string, string> row) => VersionTable.Covers(row["flink"], flink);
}
