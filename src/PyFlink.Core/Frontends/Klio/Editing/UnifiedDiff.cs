using System.Globalization;
using System.Text;
using DiffPlex;
using DiffPlex.Model;

namespace PyFlink.Core.Frontends.Klio.Editing;

/// <summary>
/// DiffPlex finds the changes. Its own renderer drops carriage returns and a missing last line end, and <c>patch</c> needs both.
/// </summary>
internal static class UnifiedDiff
{
    private const int Context = 3;

    public static string Hunks(string before, string after)
    {
        var diff = Differ.Instance.CreateDiffs(
            before,
            after,
            ignoreWhiteSpace: false,
            ignoreCase: false,
            new Lines()
        );
        var hunks = new List<List<DiffBlock>>();
        foreach (var block in diff.DiffBlocks)
        {
            if (
                hunks is not [.., [.., var previous]]
                || block.DeleteStartA - End(previous) > 2 * Context
            )
            {
                hunks.Add([]);
            }

            hunks[^1].Add(block);
        }

        return string.Concat(hunks.Select(hunk => Render(hunk, diff)));
    }

    private static string Render(List<DiffBlock> hunk, DiffResult diff)
    {
        var body = new StringBuilder();
        void Append(char mark, IReadOnlyList<string> lines, int from, int to)
        {
            for (var i = from; i < to; i++)
            {
                body.Append(mark)
                    .Append(lines[i])
                    .Append(lines[i].EndsWith('\n') ? "" : "\n\\ No newline at end of file\n");
            }
        }

        var start = Math.Max(0, hunk[0].DeleteStartA - Context);
        var end = Math.Min(diff.PiecesOld.Count, End(hunk[^1]) + Context);
        var next = start;
        foreach (var block in hunk)
        {
            Append(' ', diff.PiecesOld, next, block.DeleteStartA);
            Append('-', diff.PiecesOld, block.DeleteStartA, next = End(block));
            Append(
                '+',
                diff.PiecesNew,
                block.InsertStartB,
                block.InsertStartB + block.InsertCountB
            );
        }

        Append(' ', diff.PiecesOld, next, end);
        var growth = hunk.Sum(block => block.InsertCountB - block.DeleteCountA);
        var newStart = start + hunk[0].InsertStartB - hunk[0].DeleteStartA;
        return $"@@ -{Range(start, end - start)} +{Range(newStart, end - start + growth)} @@\n{body}";
    }

    private static int End(DiffBlock block) => block.DeleteStartA + block.DeleteCountA;

    private static string Range(int start, int count) =>
        string.Create(CultureInfo.InvariantCulture, $"{(count == 0 ? start : start + 1)},{count}");

    private sealed class Lines : IChunker
    {
        public IReadOnlyList<string> Chunk(string text) =>
            [.. text.LineStarts().Select(start => text[start..text.NextLine(start)])];
    }
}
