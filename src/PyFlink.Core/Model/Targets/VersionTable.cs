namespace PyFlink.Core.Model.Targets;

/// <summary>
/// A table of facts by version. A cell lists versions and ranges, ends included, such as
/// <c>1.15 1.18..1.20</c>. <c>2.2..</c> also holds for every later release, and <c>*</c> for all.
/// </summary>
internal static class VersionTable
{
    /// <param name="version">Major and minor.</param>
    public static List<Dictionary<string, string>> Rows(
        string table,
        string column,
        Version version
    ) => DataTable.Read(table).FindAll(row => Covers(row[column], version));

    public static bool Covers(string cell, Version version) =>
        Array.Exists(DataTable.Words(cell), range => range.Split("..") switch
            {
                ["*"] => true,
                [var first, ""] => version >= new Version(first),
                [var first, var last] => version >= new Version(first)
                    && version <= new Version(last),
                _ => version == new Version(range),
            });
}
