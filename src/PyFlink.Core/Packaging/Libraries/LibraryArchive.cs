using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Resolution.Python.Inputs;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Packaging.Libraries;

/// <summary>Unpacks a library, so that its files are like the application's own.</summary>
internal static class LibraryArchive
{
    public const string ModuleFolder = "python/";

    /// <summary>Metadata that says which library brought an item.</summary>
    private const string Source = "Library";

    public static string? SourceOf(ProjectItem item) => item[Source].Text;

    /// <returns>Its requirements, then a <c>PythonFile</c> for each of its files.</returns>
    public static List<ProjectItem> Unpack(
        LibraryAsset library,
        string folder,
        CancellationToken cancellation
    )
    {
        using var zip = ZipReader.Open(library.Path);
        var manifest = zip.Find(LibraryManifest.EntryName)
            ?? throw library.Damaged($"it has no {LibraryManifest.EntryName}");
        var text = TextFile.Decode(zip.Read(manifest), library.Path);
        var items = LibraryManifest.Read(text, library);
        var entries = zip.Entries.Where(entry => !entry.IsFolder && entry != manifest).ToList();
        if (entries.Sum(entry => (double)entry.Size) > ZipReader.MaximumTotalSize)
        {
            throw Problems.LimitExceeded.Exception(
                library.Location,
                $"{library.Name} holds more than {Wording.FileSize(ZipReader.MaximumTotalSize)}.",
                "Check that it is the right package."
            );
        }

        var paths = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var entry in entries)
        {
            var path = Path.GetFullPath(EntryName.Checked(entry.Name, library.Path), folder);
            if (!paths.TryAdd(entry.Name, path))
            {
                throw library.Damaged($"it holds '{entry.Name}' twice");
            }

            using var file = new AtomicFile(path);
            zip.CopyTo(entry, file.Stream, cancellation);
            file.Commit();
        }

        ProjectItem ModuleItem(ZipEntry entry) =>
            ProjectItem
                .Create(ItemKinds.PythonFile, paths[entry.Name], library.Location)
                .With("Link", entry.Name[ModuleFolder.Length..])
                .With("Executable", entry.IsExecutable ? "true" : null);

        var modules = entries.Where(entry =>
            entry.Name.StartsWith(ModuleFolder, StringComparison.Ordinal)
        );
        var located = items.Select(item => Locate(item, paths, library));
        var all = located.Concat(modules.Select(ModuleItem));
        return [.. all.Select(item => item.AsImplicit().With(Source, library.Name))];
    }

    /// <summary>Points a jar or a wheel at its unpacked file, the only kind it may name.</summary>
    private static ProjectItem Locate(
        ProjectItem item,
        Dictionary<string, string> paths,
        LibraryAsset library
    )
    {
        var entry = item[LibraryManifest.FileMetadata].Text;
        string Unpacked() =>
            paths.GetValueOrDefault(entry ?? "")
            ?? throw library.Damaged($"it lacks the file of '{item.Include}'");

        if (item.Kind != ItemKinds.PythonPackage)
        {
            return item.Kind == ItemKinds.JarReference ? item with { Include = Unpacked() } : item;
        }

        var requirement = ReadRequirement(item.Include)
            ?? throw library.Damaged("a PythonPackage is not a plain requirement");
        if (entry is null)
        {
            return item;
        }

        var url = Address.OfPath(Unpacked()).AbsoluteUri;
        return item with { Include = Text(requirement with { Url = url }) };
    }

    /// <summary>As a <c>PythonPackage</c> names it, with its address and marker.</summary>
    public static string Text(Requirement requirement)
    {
        var marker = requirement.Marker is null ? "" : $" ; {requirement.Marker.Text}";
        return requirement.Url is null
            ? $"{requirement}{marker}"
            : $"{requirement with { Versions = SpecifierSet.Any }} @ {requirement.Url}{marker}";
    }

    private static Requirement? ReadRequirement(string text)
    {
        try
        {
            var requirement = RequirementLine.IsAddress(text) ? null : Requirement.Parse(text);
            return requirement is { Url: null } ? requirement : null;
        }
        catch (FormatException)
        {
            return null;
        }
    }
}
