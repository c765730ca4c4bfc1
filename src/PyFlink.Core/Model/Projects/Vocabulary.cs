namespace PyFlink.Core.Model.Projects;

/// <summary>The names that a project may use. MSBuild accepts any other without a word, so a slip would silently do nothing.</summary>
internal static class Vocabulary
{
    public const string Table = "vocabulary.tsv";

    private static readonly string[] MSBuildAttributes = ["Include", "Exclude", "Remove", "Update", "Condition", "Label"];

    public static void ReportSlips(Project project, DiagnosticLog log)
    {
        var rows = DataTable.Read(Table);
        foreach (var element in project.Source.Elements.Where(element => element.IsProperty || element.IsItem))
        {
            void Report(string cause, string fix) => log.Report(Problems.MisspelledName.At(element.Location, cause, fix));

            var kind = element.IsItem ? "item" : "property";
            var exact = rows.Find(row => element.Is(row["name"]));
            if (exact?["kind"] == kind)
            {
                var known = DataTable.Words(exact["metadata"]);
                foreach (var part in element.Parts.Except([.. known, .. MSBuildAttributes], StringComparer.OrdinalIgnoreCase))
                {
                    if (Array.Find(known, name => Spelling.IsSlip(part, name)) is { } meant)
                    {
                        Report($"{element.Name} has no metadata '{part}'.", $"Write {meant}.");
                    }
                }

                if (known.Contains("Exclusions") && element.Parts.Contains("Exclude")
                    && element.Include?.Contains("@(", StringComparison.Ordinal) != true)
                {
                    Report("Exclude does not leave dependencies out.", "Write Exclusions.");
                }
            }
            else if ((exact ?? rows.Find(row => Spelling.IsSlip(element.Name, row["name"]))) is { } meant && !IsUsed(element, project))
            {
                Report($"There is no {kind} '{element.Name}'.", meant["kind"] == "item"
                    ? $"Write <{meant["name"]} Include=\"...\" /> in an ItemGroup."
                    : $"Write <{meant["name"]}> in a PropertyGroup.");
            }
        }
    }

    /// <summary>A name that the project itself reads is the user's own.</summary>
    private static bool IsUsed(ProjectElement element, Project project) =>
        File.ReadAllText(project.File).Contains($"{(element.IsItem ? '@' : '$')}({element.Name}", StringComparison.OrdinalIgnoreCase);
}
