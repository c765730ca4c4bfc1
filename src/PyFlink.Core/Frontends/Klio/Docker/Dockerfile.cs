using PyFlink.Core.Frontends.Klio.Editing;

namespace PyFlink.Core.Frontends.Klio.Docker;

/// <summary>A parsed Dockerfile. Each edit gives a new one, and keeps every comment.</summary>
internal sealed class Dockerfile
{
    public Dockerfile(string text)
    {
        Text = text;
        All = new DockerfileParser(text).ReadAll();

        var stages = new Dictionary<string, List<Instruction>>(StringComparer.OrdinalIgnoreCase);
        var folder = "/";
        foreach (var instruction in All)
        {
            if (instruction is { Keyword: "FROM", Words: [var parent, ..] })
            {
                Steps = [.. stages.GetValueOrDefault(parent.Value) ?? []];
                folder = Steps is [.., var last] ? last.Folder : "/";
                stages[instruction.Words is [_, _, var name] ? name.Value : ""] = Steps;
            }
            else if (instruction is { Keyword: "WORKDIR", Words: [var path] })
            {
                folder = (instruction with { Folder = folder }).Resolve(path.Value);
            }

            Steps.Add(instruction with { Folder = folder });
        }
    }

    public string Text { get; }

    /// <summary>The instructions of every stage.</summary>
    public List<Instruction> All { get; }

    /// <summary>The instructions that make the final image: its stage, after those that it is built on.</summary>
    public List<Instruction> Steps { get; } = [];

    /// <summary>The first COPY that brings in the job's Python files.</summary>
    public Instruction? SourceCopy =>
        Steps.Find(step =>
            step.Sources.Any(source =>
                Clean(source.Value) is "" or "*"
                || (
                    source.Value.EndsWith(".py", StringComparison.Ordinal)
                    && Clean(source.Value) != "setup.py"
                )
            )
        );

    /// <summary>A source as a path from the job's folder, which itself is "".</summary>
    public static string Clean(string source) =>
        string.Join('/', source.Split('/').Where(segment => segment is not ("" or ".")));

    /// <summary>Whether an instruction copies a file: by name, by wildcard, or with a folder above it.</summary>
    public static bool Copies(Instruction step, string path) =>
        step
            .Sources.Select(source => Clean(source.Value))
            .Any(source =>
                source is ""
                || Wildcard.IsMatch(source, path)
                || Wildcard.IsMatch(source + "/*", path)
            );

    /// <summary>
    /// Adds instructions above another one and its comment, or at the end. They form a paragraph, unless <paramref name="joined"/>.
    /// </summary>
    public Dockerfile Insert(Instruction? before, IEnumerable<string> lines, bool joined = false)
    {
        var at = before?.Start ?? Text.Length;
        var limit = All.LastOrDefault(instruction => instruction.End <= at)?.End ?? at;
        while (before is not null && at > limit && Text.LineAt(at - 1).TrimStart().StartsWith('#'))
        {
            at = Text.LineStart(at - 1);
        }

        return InsertAt(at, lines, joined);
    }

    public Dockerfile InsertAt(int offset, IEnumerable<string> lines, bool joined = false)
    {
        string[] above = joined || IsBlank(offset - 1) ? [] : [""];
        string[] below = joined || IsBlank(offset) ? [] : [""];
        return new(Text.InsertLines(offset, [.. above, .. lines, .. below]));
    }

    public Dockerfile Remove(Instruction step)
    {
        // Of the blank lines on both sides, one is enough.
        var isParagraph = step.Start > 0 && IsBlank(step.Start - 1) && IsBlank(step.End);
        return Cut(step, isParagraph ? Text.LineStart(step.Start - 1) : step.Start, step.End);
    }

    /// <summary>Removes a run of words, and their line if nothing else is on it. Others must remain.</summary>
    public Dockerfile Remove(Instruction step, Word first, Word last)
    {
        var next = step.Words.FirstOrDefault(word => word.Start >= last.End);
        var (lineStart, lineEnd) = (Text.LineStart(first.Start), Text.NextLine(last.End));
        if (next is null || (next.IsOperator && !first.IsOperator && next.Start < lineEnd))
        {
            return Cut(step, step.Words.Last(word => word.End <= first.Start).End, last.End);
        }

        if (next.Start >= lineEnd && Text.AsSpan(lineStart..first.Start).IsWhiteSpace())
        {
            return Cut(step, lineStart, lineEnd);
        }

        var end =
            next.Start < lineEnd || step.IsJson
                ? next.Start
                : lineEnd - Text.AsSpan(last.End..lineEnd).TrimStart(" \t").Length;
        return Cut(step, first.Start, end);
    }

    /// <summary>Removes one command of a RUN with the operator that joins it to the others, or the whole RUN if it has no other.</summary>
    public Dockerfile Remove(Instruction run, List<Word> command)
    {
        var commands = run.Commands();
        var index = commands.FindIndex(each => each[0] == command[0]);
        return commands.Count == 1 ? Remove(run)
            : index + 1 < commands.Count ? Cut(run, command[0].Start, commands[index + 1][0].Start)
            : Cut(run, commands[index - 1][^1].End, command[^1].End);
    }

    /// <summary>Takes a file out of a COPY, or removes the COPY if it has no other.</summary>
    public Dockerfile RemoveSource(Instruction copy, Word source)
    {
        if (copy.Words.Count == 2)
        {
            return Remove(copy);
        }

        // With one source left, a destination that does not end in a slash would name a file.
        var destination = copy.Words[^1];
        var slashAt = destination.End - (destination.Source[^1] is '"' or '\'' ? 1 : 0);
        var marked =
            copy.Words.Count == 3 && destination.Value is not ("." or [.., '/'])
                ? new(Text.Insert(slashAt, "/"))
                : this;
        return marked.Remove(copy, source, source);
    }

    private bool IsBlank(int offset) =>
        offset < 0 || offset >= Text.Length || string.IsNullOrWhiteSpace(Text.LineAt(offset));

    /// <summary>Comment lines among what is cut move above the instruction.</summary>
    private Dockerfile Cut(Instruction step, int start, int end)
    {
        var comments = Text[start..end]
            .Split('\n')
            .Skip(1)
            .Select(line => line.Trim())
            .Where(line => line.StartsWith('#'));
        return new(Text.Splice(start, end).InsertLines(Math.Min(start, step.Start), comments));
    }
}
