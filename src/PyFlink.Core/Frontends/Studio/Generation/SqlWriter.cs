using PyFlink.Core.Frontends.Studio.Analysis;

namespace PyFlink.Core.Frontends.Studio.Generation;

/// <summary>How one language spells the Table API's calls. The arguments are literals.</summary>
internal sealed record TableCalls
{
    public required Func<string, string> Literal { get; init; }

    public required Func<string, string> Execute { get; init; }

    public required Func<string, string, string> Set { get; init; }

    public required Func<string, string> Reset { get; init; }

    public required string BeginInserts { get; init; }

    public required Func<string, string> AddInsert { get; init; }

    public required string EndInserts { get; init; }
}

/// <summary>Writes SQL as calls. A paragraph's INSERTs are one statement set, at its end.</summary>
internal sealed class SqlWriter(CodeWriter writer, TableCalls calls)
{
    private readonly SortedSet<string> _keysSet = new(StringComparer.Ordinal);

    public void Write(SqlSection section)
    {
        foreach (var command in section.Commands)
        {
            foreach (var call in Translate(command))
            {
                writer.Write(call, section.Paragraph, command.Statement.Line);
            }
        }

        var inserts = section
            .Commands.Where(command => command.Kind == SqlKind.Insert)
            .Select(command => command.Statement)
            .ToList();
        if (inserts.Count > 0)
        {
            writer.Write(calls.BeginInserts);
            foreach (var insert in inserts)
            {
                var call = calls.AddInsert(calls.Literal(insert.Text));
                writer.Write(call, section.Paragraph, insert.Line);
            }

            writer.Write(calls.EndInserts, section.Paragraph, inserts[0].Line);
        }
    }

    private List<string> Translate(SqlCommand command)
    {
        switch (command.Kind)
        {
            case SqlKind.Set:
                _keysSet.Add(command.Key!);
                return [calls.Set(calls.Literal(command.Key!), calls.Literal(command.Value))];
            case SqlKind.Reset:
                // The service's own options must outlast a RESET of all.
                List<string> keys = command.Key is { } key ? [key] : [.. _keysSet];
                _keysSet.ExceptWith(keys);
                return keys.ConvertAll(each => calls.Reset(calls.Literal(each)));
            case SqlKind.Definition or SqlKind.Job or SqlKind.Unknown:
                return [calls.Execute(calls.Literal(command.Statement.Text))];
            default:
                return [];
        }
    }
}
