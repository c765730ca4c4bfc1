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

    /// <summary>The final image's instructions: its stage, after those it is built on.</summary>
    public List<Instruction> Steps { get; } = [];

    /// <summary>The first COPY that brings in the job's Python files.</summary>
    public Instruction? SourceCopy => Steps.Find(step => step.Sources.Any(BringsPython));

    /// <summary>The first command that runs setup.py, as <c>pip install .</c> does.</summary>
    public PipStep? JobInstall =>
        PipStep.In(Steps).FirstOrDefault(step => step.JobTarget(this) is not null);

    public PipStep? RequirementsInstall =>
        PipStep.In(Steps).FirstOrDefault(step => step.InstallsRequirements);

    /// <summary>A path without empty segments and single dots.</summary>
    public static string Clean(string path) =>
        string.Join('/', path.Split('/').Where(segment => segment is not ("" or ".")));

    /// <summary>Adds instructions above another one and its comment, or at the end.</summary>
    /// <param name="joined">Whether to leave out the blank lines around them.</param>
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

    /// <summary>Takes one thing out of a pip command, or the command if it has no other.</summary>
    public Dockerfile RemoveTarget(PipStep pip, PipArgument target)
    {
        var words = pip.Words[target.Words];
        return pip.Targets.Count > 1
            ? RemoveWords(pip.Run, words[0], words[^1])
            : RemoveCommand(pip.Run, pip.Words);
    }

    /// <summary>Takes a file out of the chosen COPY instructions that name it.</summary>
    public Dockerfile StopCopying(string path, Predicate<Instruction> isChosen)
    {
        bool IsIt(Word source) => source.AsPath == path;
        var file = this;
        while (file.Steps.Find(step => step.Sources.Any(IsIt) && isChosen(step)) is { } copy)
        {
            file = file.RemoveSource(copy, copy.Sources.First(IsIt));
        }

        return file;
    }

    private static bool BringsPython(Word source) =>
        source.AsPath is "" or "*"
        || (source.Value.EndsWith(".py", StringComparison.Ordinal) && source.AsPath != "setup.py");

    private Dockerfile Remove(Instruction step)
    {
        // Of the blank lines on both sides, one is enough.
        var isParagraph = step.Start > 0 && IsBlank(step.Start - 1) && IsBlank(step.End);
        return Cut(step, isParagraph ? Text.LineStart(step.Start - 1) : step.Start, step.End);
    }

    /// <summary>Their line goes too, if nothing else is on it. Other words must remain.</summary>
    private Dockerfile RemoveWords(Instruction step, Word first, Word last)
    {
        var next = step.Words.FirstOrDefault(word => word.Start >= last.End);
        var lineStart = Text.LineStart(first.Start);
        var lineEnd = Text.NextLine(last.End);
        if (next is null || (next.IsOperator && !first.IsOperator && next.Start < lineEnd))
        {
            return Cut(step, step.Words.Last(word => word.End <= first.Start).End, last.End);
        }

        if (next.Start >= lineEnd && Text.AsSpan(lineStart..first.Start).IsWhiteSpace())
        {
            return Cut(step, lineStart, lineEnd);
        }

        var afterBlanks = lineEnd - Text.AsSpan(last.End..lineEnd).TrimStart(" \t").Length;
        return Cut(
            step,
            first.Start,
            next.Start < lineEnd || step.IsJson ? next.Start : afterBlanks
        );
    }

    /// <summary>Its operator goes too, or the whole RUN if it has no other command.</summary>
    private Dockerfile RemoveCommand(Instruction run, List<Word> command)
    {
        var commands = run.Commands();
        if (commands.Count == 1)
        {
            return Remove(run);
        }

        var index = commands.FindIndex(each => each[0] == command[0]);
        return index + 1 < commands.Count
            ? Cut(run, command[0].Start, commands[index + 1][0].Start)
            : Cut(run, commands[index - 1][^1].End, command[^1].End);
    }

    /// <summary>Takes a file out of a COPY, or removes the COPY if it has no other.</summary>
    private Dockerfile RemoveSource(Instruction copy, Word source)
    {
        if (copy.Words.Count == 2)
        {
            return Remove(copy);
        }

        // With one source left, a destination that does not end in a slash would name a file.
        var destination = copy.Words[^1];
        var slashAt = destination.End - (destination.Source[^1] is '"' or '\'' ? 1 : 0);
        var needsSlash = copy.Words.Count == 3 && destination.Value is not ("." or [.., '/']);
        var file = needsSlash ? new(Text.Insert(slashAt, "/")) : this;
        return file.RemoveWords(copy, source, source);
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
