using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Frontends.Studio.Analysis;
using PyFlink.Core.Frontends.Studio.Notes;

namespace PyFlink.Core.Frontends.Studio.Rules;

/// <summary>
/// Exactly one job. It is an error only when that is certain: code can start jobs in ways that
/// cannot be seen.
/// </summary>
internal sealed class JobRule : IRule<CheckedNote>
{
    private const string Fix =
        "Put all INSERTs in one paragraph or one statement set, or call execute once.";

    /// <summary>
    /// Two are enough to tell, and the bound keeps functions that call functions from multiplying
    /// them.
    /// </summary>
    private const int StartsPerFunction = 2;

    private readonly List<Start> _starts = [];
    private readonly Dictionary<string, List<Start>> _functions = [];

    public void Check(CheckedNote note)
    {
        // A further paragraph with INSERTs has a rule of its own.
        var firstInsert = note
            .Parsed.Sql.Select(section => section.FirstInsert)
            .FirstOrDefault(insert => insert is not null);
        foreach (var section in note.Parsed.Sections)
        {
            if (section is SqlSection sql)
            {
                Read(sql, firstInsert);
            }
            else
            {
                Read((CodeSection)section);
            }
        }

        if (_starts.Count > 0)
        {
            ReportExtraJobs(note);
        }
        else if (!MayHideJob(note.Parsed))
        {
            ReportNoJob(note);
        }
    }

    private static Frequency? StartsJob(Link call) =>
        call.Method switch
        {
            "executeinsert" or "executeandcollect" => Frequency.Once,
            "execute" or "executeasync" or "topandas" when call.IsFlink() => Frequency.Once,
            "print" or "collect" or "count" when call.IsDataSet() => Frequency.Once,
            "executesql" => SqlStartsJob(call.StringArgument),
            _ => null,
        };

    private static Frequency? SqlStartsJob(Token? literal)
    {
        var command = literal is null ? null : ParsedNote.SqlIn(literal).FirstOrDefault();
        return command?.Kind switch
        {
            SqlKind.Insert or SqlKind.Query or SqlKind.Job => Frequency.Once,
            null or SqlKind.Unknown => Frequency.Instead,
            _ => null,
        };
    }

    private static void ReportNoJob(CheckedNote note)
    {
        var isAllSql =
            note.Parsed.JavaFunctions is not null && !note.Parsed.In(Language.Python).Any();
        var effect = isAllSql ? "so it starts" : "and its code seems to start";
        note.Report(
            isAllSql ? Problems.NoJob : Problems.DoubtfulJobCount,
            $"The note has no INSERT, {effect} no Flink job; an application must start one.",
            "Add an INSERT INTO, or a call of execute."
        );
    }

    private void Read(SqlSection section, SqlCommand? firstInsert)
    {
        foreach (var command in section.Commands)
        {
            if (command.Kind == SqlKind.Job || ReferenceEquals(command, firstInsert))
            {
                _starts.Add(new(section.At(command), command.Verb, Frequency.Once));
            }
        }
    }

    private void Read(CodeSection section)
    {
        foreach (var statement in section.Statements)
        {
            var tokens = statement.Tokens;
            var defined = tokens.Where((_, i) => i > 0 && tokens[i - 1].Is("def")).ToHashSet();
            foreach (var link in statement.Links)
            {
                if (defined.Contains(link.Token))
                {
                    _functions[link.Name] = [];
                }
                else if (StartsJob(link) is { } frequency)
                {
                    Add(section, link, frequency);
                }
                else if (link.Arguments.Count > 0 && _functions.TryGetValue(link.Name, out var own))
                {
                    own.ForEach(start => Add(section, link, start.Frequency));
                }
            }
        }
    }

    private void Add(CodeSection section, Link call, Frequency frequency)
    {
        var (function, around) = call.Surroundings;
        var start = new Start(
            section.At(call.Token),
            call.Name,
            frequency >= around ? frequency : around
        );
        if (function is null)
        {
            _starts.Add(start);
        }
        else if (_functions.TryGetValue(function, out var starts))
        {
            var surestFirst = starts.Append(start).OrderBy(each => each.Frequency);
            _functions[function] = [.. surestFirst.Take(StartsPerFunction)];
        }
    }

    private void ReportExtraJobs(CheckedNote note)
    {
        var certain = _starts.FindAll(start => start.Frequency == Frequency.Once);
        foreach (var start in certain.Skip(1))
        {
            note.Report(
                Problems.SeveralJobs,
                start.Origin,
                $"{start.What} starts another Flink job after the one in "
                    + $"{certain[0].Origin.Description}, and an application is one job.",
                Fix
            );
        }

        var possible = _starts.FindAll(start => start.Frequency != Frequency.Instead);
        bool MayBeSecond(Start start) =>
            start.Frequency == Frequency.Repeatedly
            || (start.Frequency == Frequency.Perhaps && possible.Count > 1);
        foreach (var start in certain.Count > 1 ? [] : possible.FindAll(MayBeSecond))
        {
            var cause =
                $"{start.What} may start a second Flink job, and an application is one job.";
            note.Report(Problems.DoubtfulJobCount, start.Origin, cause, Fix);
        }
    }

    /// <summary>
    /// The job may be in a statement or paragraph that another rule has refused, or in a function
    /// that is called unseen.
    /// </summary>
    private bool MayHideJob(ParsedNote note) =>
        note.Sections.Count == 0
        || note.Sections.Any(section => section.Fault is not null)
        || note.Paragraphs.Any(paragraph => paragraph.Text.Interpreter == ParagraphText.BatchSql)
        || note.Paragraphs.Any(paragraph => paragraph.Text.Fault is not null)
        || note.Sql.SelectMany(sql => sql.Commands).Any(command => command.Kind is SqlKind.Unknown)
        || _functions.Values.Any(starts => starts.Count > 0);

    private sealed record Start(SourceOrigin Origin, string What, Frequency Frequency);
}
