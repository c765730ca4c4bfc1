using PyFlink.Core.Frontends.Studio.Analysis;

namespace PyFlink.Core.Frontends.Studio.Rules;

/// <summary>The rules about the statements of SQL paragraphs.</summary>
internal static class SqlRules
{
    public static IEnumerable<Diagnostic> Statements(ParsedNote note) =>
        note.Sql.SelectMany(section =>
        {
            var insert = section.FirstInsert?.Statement.Tokens[0].Offset ?? int.MaxValue;
            return section.Commands.SelectMany(command =>
                Judge(section, command, afterInsert: command.Statement.Tokens[0].Offset > insert)
            );
        });

    public static IEnumerable<Diagnostic> OneDmlParagraph(ParsedNote note)
    {
        var sections = note.Sql.Where(section => section.FirstInsert is not null).ToList();
        return sections
            .Skip(1)
            .Select(section =>
                Problems.SeveralDmlParagraphs.In(
                    section.At(section.FirstInsert!),
                    $"This INSERT would be a second job: {sections[0].Paragraph.Name} has INSERT statements too.",
                    "Move all INSERT statements into one paragraph."
                )
            );
    }

    private static IEnumerable<Diagnostic> Judge(
        SqlSection section,
        SqlCommand command,
        bool afterInsert
    )
    {
        var origin = section.At(command);
        if (afterInsert && command.Kind is SqlKind.Definition or SqlKind.Set or SqlKind.Reset)
        {
            yield return Problems.DdlAfterDml.In(
                origin,
                $"{command.Verb} follows an INSERT, but a paragraph's INSERT statements are submitted together at its end.",
                "Move it above the first INSERT."
            );
        }

        switch (command.Kind)
        {
            case SqlKind.Query:
                yield return Problems.BareSelect.In(
                    origin,
                    "An application has nowhere to show the result of a SELECT.",
                    "Disable the paragraph, or send the result to a table with INSERT INTO."
                );
                break;
            case SqlKind.Display:
                yield return Problems.DisplayStatement.In(
                    origin,
                    $"{command.Verb} only shows something, so it is left out of the application.",
                    "Remove it, or disable the paragraph."
                );
                break;
            case SqlKind.Set
                when command.Key == "execution.runtime-mode"
                    && command.Value.Equals("batch", StringComparison.OrdinalIgnoreCase):
                yield return Problems.BatchEnvironment.In(
                    origin,
                    "SET asks for batch mode, which cannot be deployed.",
                    "Remove it."
                );
                break;
            case SqlKind.Unknown when section.Fault is null:
                yield return Problems.UnknownSqlStatement.In(
                    origin,
                    $"A streaming job cannot run this statement, which begins with {command.Verb.ReplaceLineEndings(" ")}.",
                    command.Verb == "SET"
                        ? "Write SET 'key' = 'value'."
                        : "Correct or remove it. A comment begins with --."
                );
                break;
        }
    }
}
