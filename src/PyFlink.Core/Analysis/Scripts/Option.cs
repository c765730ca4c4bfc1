namespace PyFlink.Core.Analysis.Scripts;

internal enum OptionKind
{
    /// <summary>Of a table, in SQL or in a descriptor.</summary>
    Table,
    Catalog,

    /// <summary>A Flink option that SQL's <c>SET</c> or a configuration's setter changes.</summary>
    Setting,

    /// <summary>Two strings side by side in a dictionary or a call. They may be anything.</summary>
    Pair,

    /// <summary>
    /// The value is the class of a function that SQL or the table environment registers.
    /// </summary>
    JavaFunction,

    /// <summary>The value is the module and name of a function that SQL registers.</summary>
    PythonFunction,
}

/// <summary>A key and a value that the code hands to Flink.</summary>
/// <param name="Value">Null when it is known only at run time.</param>
internal sealed record Option(OptionKind Kind, string Key, string? Value, Site Site)
{
    /// <summary>The options of the same table or catalog, this one among them.</summary>
    public List<Option> Siblings { get; init; } = [];

    /// <summary>
    /// The value as it is written, with any placeholders. Its start may be telling even so.
    /// </summary>
    public string Written { get; init; } = Value ?? "";

    public bool IsConnector => Kind == OptionKind.Table && Key == "connector";

    public bool IsFormat =>
        Kind == OptionKind.Table && Key is "format" or "key.format" or "value.format";

    public bool IsCatalogType => Kind == OptionKind.Catalog && Key == "type";

    /// <summary>Whether the value is a factory's identifier.</summary>
    public bool NamesFactory => IsConnector || IsFormat || IsCatalogType;

    public Option? Sibling(string key) => Siblings.Find(option => option.Key == key);
}
