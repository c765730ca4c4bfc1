namespace PyFlink.Core.Frontends.Studio.Notes;

/// <summary>A Zeppelin note: a <c>.zpln</c> or <c>note.json</c> file.</summary>
/// <param name="SavedForms">The names of the forms that belong to the note as a whole.</param>
internal sealed record Note(
    string File,
    IReadOnlyList<Paragraph> Paragraphs,
    IReadOnlyList<string> SavedForms
)
{
    public static bool IsNamedLikeOne(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".zpln" or ".json";

    public static Note Read(string path, Location? namedAt = null) =>
        NoteReader.Parse(TextFile.Read(path, namedAt), path);
}
