using PyFlink.Core.Model.Projects;
using PyFlink.Core.Resolution.Python.Inputs;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Packaging.Libraries;

/// <summary>Decides between libraries and the application on Python packages and files.</summary>
internal static class PythonPrecedence
{
    /// <summary>Every library's range holds, unless the application states versions.</summary>
    public static IEnumerable<ProjectItem> Requirements(
        List<ProjectItem> brought,
        PythonRequest application,
        DiagnosticLog log
    )
    {
        var own = application
            .Requirements.Where(each => !each.IsConstraint)
            .ToLookup(each => each.Name);
        foreach (var item in brought)
        {
            var asked = Requirement.Parse(item.Include);
            if (!asked.AppliesTo(application.Environment))
            {
                continue;
            }

            var rivals = own[asked.Name];
            var statesBundle = rivals.Any(each => each.Bundle is not null);
            var decided = statesBundle ? item.With("Bundle", null) : item;
            if (rivals.FirstOrDefault(ChoosesVersions) is not { } stated)
            {
                yield return decided;
                continue;
            }

            if (stated.Requirement.Versions.Pin is { } pin && !asked.Versions.Contains(pin))
            {
                log.Report(
                    Problems.LibraryVersionOverridden.At(
                        stated.Location,
                        $"{stated.Name} {pin} is used, "
                            + $"although {LibraryArchive.SourceOf(item)} asks for {asked}.",
                        "Choose a version that the library allows, "
                            + "or test that it works with this one."
                    )
                );
            }

            // The library still needs its extras.
            var anyVersion = asked with { Versions = SpecifierSet.Any };
            yield return decided with
            {
                Include = anyVersion.ToString(),
            };
        }
    }

    public static IEnumerable<ProjectItem> Files(List<ProjectItem> brought) =>
        brought.GroupBy(file => file["Link"].Text).Select(SharedFile);

    private static bool ChoosesVersions(UserRequirement stated) =>
        stated.Requirement.Versions.Clauses.Count > 0 || stated.Files.Count > 0;

    /// <summary>Libraries may share a file, such as <c>__init__.py</c>, if equal.</summary>
    private static ProjectItem SharedFile(IGrouping<string?, ProjectItem> copies)
    {
        var first = copies.First();
        bool Differs(ProjectItem other) =>
            !Disk.ReadBytes(other.Include).AsSpan().SequenceEqual(Disk.ReadBytes(first.Include));

        if (copies.Skip(1).FirstOrDefault(Differs) is { } rival)
        {
            throw Problems.ClashingFiles.Exception(
                rival.Location,
                $"The libraries {LibraryArchive.SourceOf(first)} and "
                    + $"{LibraryArchive.SourceOf(rival)} differ in '{copies.Key}'.",
                "Keep each library's files in a Python package of its own, "
                    + "or reference only one of them."
            );
        }

        return first;
    }
}
