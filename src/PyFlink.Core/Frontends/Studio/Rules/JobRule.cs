using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Frontends.Studio.Analysis;
using PyFlink.Core.Frontends.Studio.Notes;

namespace PyFlink.Core.Frontends.Studio.Rules;

/// <summary>Exactly one job. It is an error only when that is certain: code can start jobs in ways that cannot be seen.</summary>
internal sealed class JobRule
{
    private const string Fix =
        "Put all INSERTs in one paragraph or one statement set, or call execute once.";

    /// <summary>Two are enough to tell, and the bound keeps functions that call functions from multiplying them.</summary>
    private const int StartsPerFunction = 2;

    private readonly List<Start> _starts = [];
    private readonly Dictionary<string, List<Start>> _functions = [];

    public static IEnumerable<Diagnostic> Check(ParsedNote note)
    {
        var rule = new JobRule();

        // A further paragraph with INSERTs has a rule of its own.
        var firstInsert = note
            .Sql.Select(section => section.FirstInsert)
            .FirstOrDefault(insert => insert is not null);
        foreach (var section in note.Sections)
        {
            if (section is SqlSection sql)
            {
                rule._starts.AddRange(
                    sql.Commands.Where(command =>
                            command.Kind == SqlKind.Job || ReferenceEquals(command, firstInsert)
                        )
                        .Select(command => new Start(sql.At(command), command.Verb, Frequency.Once))
                );
            }
            else
            {
                rule.Read((CodeSection)section);
            }
        }

        return rule._starts.Count > 0 ? rule.TooMany() : rule.TooFew(note);
    }

    private static Frequency? StartsJob(Link call) =>
        call.Method switch
        {
            "executeinsert" or "executeandcollect" => Frequency.Once,
            "execute" or "executeasync" or "topandas" when call.IsFlink() => Frequency.Once,
            "print" or "collect" or "count" when call.IsDataSet() => Frequency.Once,
            "executesql" => (
                call.StringArgument is { } literal
                    ? ParsedNote.SqlIn(literal).FirstOrDefault()?.Kind
                    : null
            ) switch
            {
                SqlKind.Insert or SqlKind.Query or SqlKind.Job => Frequency.Once,
                null or SqlKind.Unknown => Frequency.Instead,
                _ => null,
            },
            _ => null,
        };

    private void Read(CodeSection section)
    {
        foreach (var statement in section.Statements)
        {
            var defined = statement
                .Tokens.Where((_, i) => i > 0 && statement.Tokens[i - 1].Is("def"))
                .ToHashSet();
            foreach (var link in statement.Links)
            {
                if (defined.Contains(link.Token))
                {
                    _functions[link.Name] = [];
                }
                else if (StartsJob(link) is { } frequency)
                {
                    Add(new(section.At(link.Token), link.Name, frequency), link.Surroundings);
                }
                else if (
                    link.Arguments.Count > 0
                    && _functions.TryGetValue(link.Name, out var starts)
                )
                {
                    starts
                        .ToList()
                        .ForEach(start =>
                            Add(
                                start with
                                {
                                    Origin = section.At(link.Token),
                                    What = link.Name,
                                },
                                link.Surroundings
                            )
                        );
                }
            }
        }
    }

    private void Add(Start start, Surroundings surroundings)
    {
        start =
            start.Frequency >= surroundings.Frequency
                ? start
                : start with
                {
                    Frequency = surroundings.Frequency,
                };
        if (surroundings.Function is null)
        {
            _starts.Add(start);
        }
        else if (_functions.TryGetValue(surroundings.Function, out var starts))
        {
            _functions[surroundings.Function] =
            [
                .. starts.Append(start).OrderBy(each => each.Frequency).Take(StartsPerFunction),
            ];
        }
    }

    private IEnumerable<Diagnostic> TooMany()
    {
        var certain = _starts.FindAll(start => start.Frequency == Frequency.Once);
        var possible = _starts.FindAll(start => start.Frequency != Frequency.Instead);
        if (certain.Count > 1)
        {
            return certain
                .Skip(1)
                .Select(start =>
                    Problems.SeveralJobs.In(
                        start.Origin,
                        $"{start.What} starts another Flink job after the one in {certain[0].Origin.Description}, and an application is one job.",
                        Fix
                    )
                );
        }

        return from start in possible
            where
                start.Frequency == Frequency.Repeatedly
                || (start.Frequency == Frequency.Perhaps && possible.Count > 1)
            select Problems.DoubtfulJobCount.In(
                start.Origin,
                $"{start.What} may start a second Flink job, and an application is one job.",
                Fix
            );
    }

    private IEnumerable<Diagnostic> TooFew(ParsedNote note)
    {
        // The job may be in a statement or paragraph that another rule has refused, or in a function that is called unseen.
        var hidden =
            note.Sections.Count == 0
            || note.Sections.Any(section => section.Fault is not null)
            || note.Paragraphs.Any(paragraph =>
                paragraph.Text.Interpreter == ParagraphText.BatchSql
                || paragraph.Text.Fault is not null
            )
            || note.Sql.Any(section =>
                section.Commands.Any(command => command.Kind is SqlKind.Unknown)
            )
            || _functions.Values.Any(starts => starts.Count > 0);
        if (!hidden)
        {
            var (problem, cause) =
                note.JavaFunctions is not null && !note.In(Language.Python).Any()
                    ? (Problems.NoJob, "The note has no INSERT, so it starts no Flink job")
                    : (
                        Problems.DoubtfulJobCount,
                        "The note has no INSERT, and its code seems to start no Flink job"
                    );
            yield return problem.At(
                new(note.Note.File),
                $"{cause}; an application must start one.",
                "Add an INSERT INTO, or a call of execute."
            );
        }
    }

    private sealed record Start(SourceOrigin Origin, string What, Frequency Frequency);
}
