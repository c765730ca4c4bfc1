using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Engines.Local;
using PyFlink.Core.Frontends.Klio;
using PyFlink.Core.Frontends.Studio;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Platforms;

namespace PyFlink.Core;

/// <summary>
/// Every name that a project may use. MSBuild accepts any other without a word, so a slip would
/// silently do nothing.
/// </summary>
internal static class Vocabulary
{
    private static readonly string[] MSBuildAttributes =
    [
        "Include",
        "Exclude",
        "Remove",
        "Update",
        "Condition",
        "Label",
    ];

    /// <summary>The classes that declare properties, in the order of the manual.</summary>
    public static IEnumerable<Type> Groups =>
        [
            typeof(TargetProperties),
            typeof(FlinkProperties),
            typeof(BuildProperties),
            typeof(RestoreProperties),
            typeof(RunProperties),
            .. KnownPlatforms.All.SelectMany(platform => platform.PropertyGroups),
            typeof(StudioProperties),
            typeof(KlioProperties),
        ];

    public static IEnumerable<Property> Properties => Groups.SelectMany(Property.DeclaredBy);

    public static void ReportSlips(Project project, DiagnosticLog log)
    {
        var properties = Properties.Select(property => property.Name).ToList();
        var items = ItemKinds.All().ToList();
        List<string> names = [.. properties, .. items.Select(item => item.Name)];
        foreach (
            var element in project.Source.Elements.Where(each => each.IsProperty || each.IsItem)
        )
        {
            if (element.IsItem && items.Find(item => element.Is(item.Name)) is { } kind)
            {
                ReportMetadataSlips(element, kind, log);
            }
            else if (element.IsItem || !properties.Exists(element.Is))
            {
                var meant = names.Find(element.Is)
                    ?? names.Find(name => Spelling.IsSlip(element.Name, name));
                if (meant is not null && !IsUsed(element, project))
                {
                    ReportUnknown(element, meant, properties.Contains(meant), log);
                }
            }
        }
    }

    private static void ReportUnknown(
        ProjectElement element,
        string meant,
        bool meansProperty,
        DiagnosticLog log
    )
    {
        var cause = $"There is no {(element.IsItem ? "item" : "property")} '{element.Name}'.";
        var fix = meansProperty
            ? $"Write <{meant}> in a PropertyGroup."
            : $"Write <{meant} Include=\"...\" /> in an ItemGroup.";
        log.Report(Problems.MisspelledName.At(element.Location, cause, fix));
    }

    private static void ReportMetadataSlips(
        ProjectElement element,
        ItemKind kind,
        DiagnosticLog log
    )
    {
        void Report(string cause, string fix) =>
            log.Report(Problems.MisspelledName.At(element.Location, cause, fix));

        var known = kind.Metadata;
        var unknown = element.Parts.Except(
            [.. known, .. MSBuildAttributes],
            StringComparer.OrdinalIgnoreCase
        );
        foreach (var part in unknown)
        {
            if (Array.Find(known, name => Spelling.IsSlip(part, name)) is { } meant)
            {
                Report($"{element.Name} has no metadata '{part}'.", $"Write {meant}.");
            }
        }

        var copiesItems = element.Include?.Contains("@(", StringComparison.Ordinal) == true;
        if (known.Contains("Exclusions") && element.Parts.Contains("Exclude") && !copiesItems)
        {
            Report("Exclude does not leave dependencies out.", "Write Exclusions.");
        }
    }

    /// <summary>A name that the project itself reads is the user's own.</summary>
    private static bool IsUsed(ProjectElement element, Project project)
    {
        var use = $"{(element.IsItem ? '@' : '$')}({element.Name}";
        return File.ReadAllText(project.File).Contains(use, StringComparison.OrdinalIgnoreCase);
    }
}
