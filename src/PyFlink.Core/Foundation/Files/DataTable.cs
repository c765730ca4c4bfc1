namespace PyFlink.Core.Foundation.Files;

/// <summary>Reads the files that are embedded from Core's <c>Data</c> folders.</summary>
internal static class DataTable
{
    public static string ReadText(string fileName)
    {
        var stream = typeof(DataTable).Assembly.GetManifestResourceStream(fileName)
            ?? throw new ArgumentException($"No Data folder holds {fileName}.", nameof(fileName));
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }

    /// <summary>
    /// The rows of a tab-separated table, keyed by its first row. Lines that start with <c>#</c>
    /// are comments, and cells left off the end of a row are empty.
    /// </summary>
    public static List<Dictionary<string, string>> Read(string fileName)
    {
        string[]? header = null;
        var rows = new List<Dictionary<string, string>>();
        foreach (var line in ReadText(fileName).Split('\n'))
        {
            if (line.Length == 0 || line[0] == '#')
            {
                continue;
            }

            var cells = line.TrimEnd('\r').Split('\t');
            if (header is null)
            {
                header = cells;
                continue;
            }

            var row = new Dictionary<string, string>(header.Length);
            for (var i = 0; i < header.Length; i++)
            {
                row[header[i]] = i < cells.Length ? cells[i] : "";
            }

            rows.Add(row);
        }

        return rows;
    }

    /// <summary>The words of a cell that holds a list.</summary>
    public static string[] Words(string cell) =>
        cell.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
