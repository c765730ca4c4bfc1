using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Resolution.Python.Inputs;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Packaging.Libraries;

/// <summary>Unpacks a library, so that its modules, jars and wheels are files like the application's own.</summary>
internal static class LibraryArchive
{
    public const string ModuleFolder = "python/";

    /// <summary>Metadata that says which library brought an item.</summary>
    public const string Source = "Library";

    /// <returns>Its requirements, then a <c>PythonFile</c> for each module and data file.</returns>
    public static List<ProjectItem> Unpack(
        LibraryAsset library,
        string folder,
        CancellationToken cancellation
    )
    {
        using var zip = ZipReader.Open(library.Path);
        var manifest = zip.Find(LibraryManifest.EntryName)
            ?? throw library.Damaged($"it has no {LibraryManifest.EntryName}");
        var items = LibraryManifest.Read(
            TextFile.Decode(zip.Read(manifest), library.Path),
            library
        );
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

        var modules = entries
            .Where(entry => entry.Name.StartsWith(ModuleFolder, StringComparison.Ordinal))
            .Select(entry =>
                ProjectItem
                    .Create(ItemKinds.PythonFile, paths[entry.Name], library.Location)
                    .With("Link", entry.Name[ModuleFolder.Length..])
                    .With("Executable", entry.IsExecutable ? "true" : null)
            );
        var located = items.Select(item => Locate(item, paths, library)).Concat(modules);
        return [.. located.Select(item => item.AsImplicit().With(Source, library.Name))];
    }

    /// <summary>Points a jar or a wheel at its unpacked file. A library can name no other file, and no address.</summary>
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
        return entry is null
            ? item
            : item with
            {
                Include = Text(requirement with { Url = Address.OfPath(Unpacked()).AbsoluteUri }),
            };
    }

    /// <summary>As a <c>PythonPackage</c> names it, with its address and marker.</summary>
    public static string Text(Requirement requirement) =>
        (
            requirement.Url is null
                ? requirement.ToString()
                : $"{requirement with { Versions = SpecifierSet.Any }} @ {requirement.Url}"
        ) + (requirement.Marker is null ? "" : $" ; {requirement.Marker.Text}");

    private static Requirement? ReadRequirement(string text)
    {
        try
        {
            return
                !RequirementLine.IsAddress(text)
                && Requirement.Parse(text) is { Url: null } requirement
                ? requirement
                : null;
        }
        catch (FormatException)
        {
            return null;
        }
    }
}
