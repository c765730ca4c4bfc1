using DiffPlex;
using DiffPlex.Renderer;

namespace PyFlink.Core.Frontends.Klio.Editing;

/// <summary>DiffPlex's unified diff, made exact enough for <c>patch</c>.</summary>
internal sealed class UnifiedDiff : IChunker
{
    public static string Hunks(string before, string after)
    {
        var diff = Differ.Instance.CreateDiffs(
            before,
            after,
            ignoreWhiteSpace: false,
            ignoreCase: false,
            new UnifiedDiff()
        );
        var text = UnidiffRenderer.Instance.Generate(diff).Replace(Environment.NewLine, "\n");

        // DiffPlex starts an empty file at line 1, and diff at line 0.
        text = text.Replace("\n@@ -1,0 ", "\n@@ -0,0 ");
        var endOfNames = text.NextLine(text.NextLine(0));
        return text[endOfNames..];
    }

    /// <summary>DiffPlex's own lines lose carriage returns and a missing last line end.</summary>
    public IReadOnlyList<string> Chunk(string text)
    {
        var lines = text.Split('\n');
        var ended = lines[..^1];
        return lines[^1] is "" ? ended : [.. ended, lines[^1] + "\n\\ No newline at end of file"];
    }
}
