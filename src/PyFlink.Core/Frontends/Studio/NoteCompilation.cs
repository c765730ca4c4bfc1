using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Frontends.Studio.Analysis;
using PyFlink.Core.Frontends.Studio.Generation;
using PyFlink.Core.Frontends.Studio.Notes;
using PyFlink.Core.Frontends.Studio.Rules;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Frontends.Studio;

/// <param name="Scala">Set when there is work for <see cref="ScalaCompilation"/>.</param>
internal sealed record CompiledNote(GeneratedEntry Entry, ScalaNote? Scala);

/// <summary>
/// The step that checks the project's <c>StudioNote</c> and turns it into the entry script.
/// </summary>
internal static class NoteCompilation
{
    private static readonly string[] JarKinds =
    [
        ItemKinds.JarReference,
        ItemKinds.JavaSource,
        ItemKinds.MavenReference,
    ];

    /// <summary>Reports every rule that a note breaks, and writes nothing.</summary>
    public static void Check(Note note, DiagnosticLog log) =>
        NoteRules.Check(new(note), log, CancellationToken.None);

    /// <returns>Null when there is no note, or it breaks a rule.</returns>
    public static async Task<CompiledNote?> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var project = context.Project;
        var items = project
            .Items(ItemKinds.StudioNote)
            .DistinctBy(item => project.FullPath(item.Include))
            .ToList();
        if (items is [var first, var second, ..])
        {
            throw Problems.SeveralNotes.Exception(
                second.Location,
                $"The project has both '{first.Include}' and '{second.Include}', "
                    + "and an application is one note.",
                "Give each note a project of its own."
            );
        }

        if (items is [])
        {
            return null;
        }

        var step = new IncrementalStep(context, "CompileStudioNote");
        return await step.RunForItemsAsync(CompileAsync, cancellation) switch
        {
            [var entry] => new(GeneratedEntry.From(entry), null),
            [var entry, var scala] => new(GeneratedEntry.From(entry), ScalaNote.From(scala)),
            _ => null,
        };
    }

    private static Task<IReadOnlyList<ProjectItem>> CompileAsync(
        BuildContext context,
        CancellationToken cancellation
    ) => Task.Run(() => Compile(context, cancellation), cancellation);

    private static IReadOnlyList<ProjectItem> Compile(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var project = context.Project;
        var item = project.Items(ItemKinds.StudioNote)[0];
        var note = new ParsedNote(Note.Read(project.FullPath(item.Include), item.Location));
        NoteRules.Check(note, context.Log, cancellation);
        if (context.Log.HasErrors)
        {
            return [];
        }

        if (project.Items(JarKinds) is [])
        {
            RuleRunner.Run(NoteRules.WithoutJars(), new(note, context.Log), cancellation);
        }

        var script = project.IntermediatePath(Path.Combine("studio", "main.py"));
        var map = Path.ChangeExtension(script, ".map.json");
        var generated = PythonScript.Generate(note);
        AtomicFile.Write(script, generated.Text);
        generated.Map.Write(map);
        var entry = new GeneratedEntry(script, map, item.Location).ToItem();
        var scala = new ScalaNote(note.Note.File, ScalaProgram.MainClass, item.Location).ToItem();
        return note.JavaFunctions is null ? [entry, scala] : [entry];
    }
}
