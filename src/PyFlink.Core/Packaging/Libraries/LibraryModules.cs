using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Packaging.Libraries;

/// <summary>A library's modules and data, under the names that an application imports.</summary>
/// <param name="Root">The folder of the project that those names start from.</param>
internal sealed record LibraryModules(string Root, List<DiskFile> Files)
{
    private const string SourceFolder = "src/";

    /// <summary>
    /// As in Python's own build tools, <c>src/</c> is the root unless it is a package, and
    /// setup.py stays behind.
    /// </summary>
    public static LibraryModules Read(Project project, DiagnosticLog log)
    {
        var files = ProjectFiles.Read(project, log).FindAll(file => file.Name != "setup.py");
        var isPackage = files.Exists(file => file.Name == SourceFolder + "__init__.py");
        var root = isPackage ? "" : SourceFolder;
        string FromRoot(string name) =>
            name.StartsWith(root, StringComparison.Ordinal) ? name[root.Length..] : name;

        return new(root, files.ConvertAll(file => file with { Name = FromRoot(file.Name) }));
    }
}
