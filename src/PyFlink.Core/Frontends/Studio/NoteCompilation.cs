using PyFlink.Core.Frontends.Studio.Analysis;
using PyFlink.Core.Frontends.Studio.Generation;
using PyFlink.Core.Frontends.Studio.Notes;
using PyFlink.Core.Frontends.Studio.Rules;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Frontends.Studio;

/// <summary>The step that checks the project's <c>StudioNote</c> and turns it into the entry script.</summary>
internal static class NoteCompilation
{
    private static readonly string[] JarKinds = ["JarReference", "JavaSource", "MavenReference"];

    /// <summary>Reports every rule that a note breaks, and writes nothing.</summary>
    public static void Check(Note note, DiagnosticLog log) => NoteRules.Check(new(note), log);

    /// <returns>
    /// A <c>GeneratedEntry</c>, whose <c>SourceMap</c> is the path of its map, and a <c>ScalaNote</c> when there is work for
    /// <see cref="ScalaCompilation"/>. Nothing when there is no note, or it breaks a rule.
    /// </returns>
    public static async Task<IReadOnlyList<ProjectItem>> RunAsync(BuildContext context, CancellationToken cancellation)
    {
        var project = context.Project;
        var items = project.Items("StudioNote").DistinctBy(item => project.FullPath(item.Include)).ToList();
        if (items is [var first, var second, ..])
        {
            throw Problems.SeveralNotes.Exception(second.Location,
                $"The project has both '{first.Include}' and '{second.Include}', and an application is one note.",
                "Give each note a project of its own.");
        }

        return items is not [var note] ? [] : await new IncrementalStep(context, "CompileStudioNote")
            .DependsOnItems(JarKinds)
            .DependsOnFiles([project.FullPath(note.Include)])
            .RunAsync(() => Task.Run(() => Compile(context, note), cancellation));
    }

    private static StepResult Compile(BuildContext context, ProjectItem item)
    {
        var project = context.Project;
        var note = new ParsedNote(Note.Read(project.FullPath(item.Include), item.Location));
        NoteRules.Check(note, context.Log);
        if (context.Log.HasErrors)
        {
            return new([], []);
        }

        foreach (var function in project.Items(JarKinds).Count == 0 ? note.JavaFunctions ?? [] : [])
        {
            context.Log.Report(Problems.FunctionWithoutJar.In(function.Section.At(function.Name),
                $"The project has no jar that could hold {function.ClassName}.",
                "Add the jar as a JarReference or a MavenReference: Studio keeps it in the notebook's configuration, not in the note."));
        }

        var script = project.IntermediatePath(Path.Combine("studio", "main.py"));
        var map = Path.ChangeExtension(script, ".map.json");
        var generated = PythonScript.Generate(note);
        AtomicFile.Write(script, generated.Text);
        generated.Map.Write(map);
        var entry = ProjectItem.Create("GeneratedEntry", script, item.Location).With("SourceMap", map);
        var scala = ProjectItem.Create(ScalaCompilation.ItemKind, note.Note.File, item.Location).With("MainClass", ScalaProgram.MainClass);
        return new(note.JavaFunctions is null ? [entry, scala] : [entry], [script, map]);
    }
}
