using PyFlink.Core.Frontends.Studio;
using PyFlink.Core.Frontends.Studio.Notes;

namespace PyFlink.Core.Frontends.Import;

/// <summary>Makes a project for a Zeppelin note. The note stays where it is, and stays the source.</summary>
internal static class NoteImport
{
    /// <summary>Writes the project even when the note breaks rules, which are reported: they are mended in the note.</summary>
    /// <returns>The project's path.</returns>
    public static string Run(Note note, string folder, DiagnosticLog log)
    {
        var project = new ProjectFile();
        var needs = new NoteNeeds(note);
        project.Set("FlinkVersion", needs.Engine.Version);
        project.Add(
            "StudioNote",
            Path.GetRelativePath(folder, note.File).Replace(Path.DirectorySeparatorChar, '/')
        );
        needs.Connectors().ToList().ForEach(name => project.Add("FlinkConnector", name));
        needs.Drivers().ToList().ForEach(coordinates => project.Add("MavenReference", coordinates));
        var packages = needs.Packages(folder).ToList();
        packages.ForEach(name => project.Add("PythonPackage", name));
        var path = Path.Combine(
            folder,
            ProjectFile.FileName(Path.GetFileNameWithoutExtension(note.File))
        );
        project.Create(path);
        if (packages.Count > 0)
        {
            log.Report(
                Problems.GuessedPackages.At(
                    new(path),
                    $"The names of these packages are guessed from the note's imports: {Wording.List(packages)}.",
                    "Check that they are the ones you mean before you build."
                )
            );
        }

        NoteCompilation.Check(note, log);
        return path;
    }
}
