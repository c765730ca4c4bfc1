using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Packaging.Libraries;

/// <summary>A library's modules and data, under the names that an application imports.</summary>
/// <param name="Roots">The folders of the project that those names start from.</param>
internal sealed record LibraryModules(IReadOnlyList<string> Roots, List<DiskFile> Files)
{
    private const string SourceFolder = "src/";

    /// <summary>
    /// As in Python's own build tools, <c>src/</c> is the root unless it is a package or the
    /// project names another, and setup.py stays behind.
    /// </summary>
    public static LibraryModules Read(Project project, DiagnosticLog log)
    {
        var files = ProjectFiles.Read(project, log).FindAll(file => file.Name != "setup.py");
        var roots = ImportRoots.Named(project, files);
        if (roots is [] && !files.Exists(file => file.Name == SourceFolder + "__init__.py"))
        {
            roots = [SourceFolder];
        }

        return new(
            roots,
            files.ConvertAll(file => file with { Name = ImportRoots.NameUnder(roots, file.Name) })
        );
    }
}
