using System.Text;
using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Frontends.Studio.Notes;

namespace PyFlink.Core.Frontends.Studio.Generation;

/// <summary>Generated code, and the way back from each of its lines to the note.</summary>
internal sealed record GeneratedCode(string Text, SourceMap Map);

internal sealed class CodeWriter(Note note)
{
    private readonly StringBuilder _text = new();
    private readonly List<SourceOrigin?> _origins = [];

    /// <summary>Writes lines of the generator's own.</summary>
    public void Write(string lines) => Write(lines, _ => null);

    /// <summary>Writes lines that stand for those of a paragraph's body, one for one.</summary>
    public void Write(string lines, Paragraph paragraph, int firstLine) =>
        Write(lines, index => paragraph.At(firstLine + index));

    public GeneratedCode Finish() => new(_text.ToString(), new(note.File, _origins));

    private void Write(string lines, Func<int, SourceOrigin?> originOf)
    {
        _text.Append(lines).Append('\n');
        _origins.AddRange(Enumerable.Range(0, lines.AsSpan().Count('\n') + 1).Select(originOf));
    }
}
