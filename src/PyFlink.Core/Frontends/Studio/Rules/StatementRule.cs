using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Frontends.Studio.Analysis;

namespace PyFlink.Core.Frontends.Studio.Rules;

/// <summary>Each SQL statement is one that a streaming job can run, where it stands.</summary>
internal sealed class StatementRule : IRule<CheckedNote>
{
    public void Check(CheckedNote note)
    {
        foreach (var section in note.Parsed.Sql)
        {
            var insert = section.FirstInsert?.Statement.Tokens[0].Offset ?? int.MaxValue;
            foreach (var command in section.Commands)
            {
                var defines = command.Kind is SqlKind.Definition or SqlKind.Set or SqlKind.Reset;
                if (defines && command.Statement.Tokens[0].Offset > insert)
                {
                    note.Report(
                        Problems.DdlAfterDml,
                        section.At(command),
                        $"{command.Verb} follows an INSERT, but a paragraph's INSERT statements "
                            + "are submitted together at its end.",
                        "Move it above the first INSERT."
                    );
                }

                JudgeKind(note, section, command);
            }
        }
    }

    private static void JudgeKind(CheckedNote note, SqlSection section, SqlCommand command)
    {
        var origin = section.At(command);
        switch (command.Kind)
        {
            case SqlKind.Query:
                note.Report(
                    Problems.BareSelect,
                    origin,
                    "An application has nowhere to show the result of a SELECT.",
                    "Disable the paragraph, or send the result to a table with INSERT INTO."
                );
                break;
            case SqlKind.Display:
                note.Report(
                    Problems.DisplayStatement,
                    origin,
                    $"{command.Verb} only shows something, so it is left out of the application.",
                    "Remove it, or disable the paragraph."
                );
                break;
            case SqlKind.Set when AsksForBatch(command):
                var cause = "SET asks for batch mode, which cannot be deployed.";
                note.Report(Problems.BatchEnvironment, origin, cause, "Remove it.");
                break;
            case SqlKind.Unknown when section.Fault is null:
                var verb = command.Verb.ReplaceLineEndings(" ");
                note.Report(
                    Problems.UnknownSqlStatement,
                    origin,
                    $"A streaming job cannot run this statement, which begins with {verb}.",
                    verb == "SET"
                        ? "Write SET 'key' = 'value'."
                        : "Correct or remove it. A comment begins with --."
                );
                break;
        }
    }

    private static bool AsksForBatch(SqlCommand set) =>
        set.Key == "execution.runtime-mode"
        && set.Value.Equals("batch", StringComparison.OrdinalIgnoreCase);
}
