using PyFlink.Core.Model.Projects;
using PyFlink.Core.Resolution.Python.Inputs;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Packaging.Libraries;

/// <summary>Decides among what libraries and the application say of one Python package or file.</summary>
internal static class PythonPrecedence
{
    /// <summary>Every library's range holds, as in pip, unless the application states versions of its own.</summary>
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

            var decided = own[asked.Name].Any(each => each.Bundle is not null)
                ? item.With("Bundle", null)
                : item;
            if (
                own[asked.Name]
                    .FirstOrDefault(each =>
                        each.Requirement.Versions.Clauses.Count + each.Files.Count > 0
                    )
                is not { } stated
            )
            {
                yield return decided;
                continue;
            }

            if (stated.Requirement.Versions.Pin is { } pin && !asked.Versions.Contains(pin))
            {
                log.Report(
                    Problems.LibraryVersionOverridden.At(
                        stated.Location,
                        $"{stated.Name} {pin} is used, although {item[LibraryArchive.Source].Text} asks for {asked}.",
                        "Choose a version that the library allows, or test that it works with this one."
                    )
                );
            }

            // The library still needs its extras.
            yield return decided with
            {
                Include = (asked with { Versions = SpecifierSet.Any }).ToString(),
            };
        }
    }

    /// <summary>Libraries may share a file, such as a company's <c>__init__.py</c>, only if it is the same in each.</summary>
    public static IEnumerable<ProjectItem> Files(List<ProjectItem> brought) =>
        brought
            .GroupBy(file => file["Link"].Text)
            .Select(files =>
            {
                var first = files.First();
                bool Differs(ProjectItem other) =>
                    !Disk.ReadBytes(other.Include)
                        .AsSpan()
                        .SequenceEqual(Disk.ReadBytes(first.Include));

                return files.Skip(1).FirstOrDefault(Differs) is { } rival
                    ? throw Problems.ClashingFiles.Exception(
                        rival.Location,
                        $"The libraries {first[LibraryArchive.Source].Text} and {rival[LibraryArchive.Source].Text} differ in '{files.Key}'.",
                        "Keep each library's files in a Python package of its own, or reference only one of them."
                    )
                    : first;
            });
}
