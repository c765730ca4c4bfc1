using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Frontends.Studio;
using PyFlink.Core.Frontends.Studio.Notes;
using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Frontends.Import;

/// <summary>Makes a project for a Zeppelin note, which stays in place as the source.</summary>
internal static class NoteImport
{
    /// <summary>Writes the project even if the note breaks rules, which are reported.</summary>
    /// <returns>The project's path.</returns>
    public static string Run(Note note, string folder, DiagnosticLog log)
    {
        var project = new ProjectFile();
        var needs = new NoteNeeds(note);
        var relative = Path.GetRelativePath(folder, note.File);
        var packages = needs.Packages(folder);
        project.Set(FlinkProperties.FlinkVersion, needs.Engine.Version);
        project.Add(ItemKinds.StudioNote, relative.Replace(Path.DirectorySeparatorChar, '/'));
        needs.Connectors().ForEach(name => project.Add(ItemKinds.FlinkConnector, name));
        needs.Drivers().ForEach(driver => project.Add(ItemKinds.MavenReference, driver));
        packages.ForEach(name => project.Add(ItemKinds.PythonPackage, name));

        var fileName = ProjectFile.FileName(Path.GetFileNameWithoutExtension(note.File));
        var path = Path.Combine(folder, fileName);
        project.Create(path);
        if (packages.Count > 0)
        {
            var cause =
                "The names of these packages are guessed from the note's imports: "
                + $"{Wording.List(packages)}.";
            var fix = "Check that they are the ones you mean before you build.";
            log.Report(Problems.GuessedPackages.At(new(path), cause, fix));
        }

        NoteCompilation.Check(note, log);
        return path;
    }
}
