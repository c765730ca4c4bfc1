using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Analysis.Scripts;

/// <summary>Finds the blocks of a script in which an import may fail without harm.</summary>
internal sealed class ImportGuards
{
    private static readonly string[] Errors =
    [
        "ImportError",
        "ModuleNotFoundError",
        "Exception",
        "BaseException",
    ];

    private readonly HashSet<PythonStatement> _guarded = [];
    private readonly Dictionary<PythonStatement, PythonStatement> _tryOfHandler = [];

    public ImportGuards(List<PythonStatement> statements)
    {
        var givingUp = statements.FindAll(GivesUp).ConvertAll(each => each.Parent).ToHashSet();
        foreach (var header in statements.FindAll(each => each.Keyword is "try" or "with"))
        {
            if (header.Mentions("suppress") && header.Mentions(Errors))
            {
                _guarded.Add(header);
            }

            if (header.Keyword == "try")
            {
                ReadClauses(header, givingUp);
            }
        }
    }

    public bool Guards(PythonStatement statement) => Around(statement).Any(_guarded.Contains);

    /// <summary>
    /// The <c>try</c> that must have failed for this statement to run, if there is one.
    /// </summary>
    public PythonStatement? FailedTry(PythonStatement statement) =>
        Around(statement)
            .Select(_tryOfHandler.GetValueOrDefault)
            .FirstOrDefault(header => header is not null);

    private static bool GivesUp(PythonStatement statement) =>
        statement.Keyword is "raise" or "exit"
        || statement.Tokens is [{ Text: "sys" }, _, { Text: "exit" }, ..];

    private void ReadClauses(PythonStatement header, HashSet<PythonStatement?> givingUp)
    {
        for (var clause = header.Next; clause?.Keyword is "except" or "else"; clause = clause.Next)
        {
            var isBare = clause.Tokens.Count == 2;
            var catches = clause.Keyword == "except" && (isBare || clause.Mentions(Errors));
            if (catches && !givingUp.Contains(clause))
            {
                _guarded.Add(header);
                _tryOfHandler[clause] = header;
            }
            else if (clause.Keyword == "else" && _guarded.Contains(header))
            {
                _guarded.Add(clause);
            }
        }
    }

    /// <summary>A function runs when it is called, not where it is defined.</summary>
    private static IEnumerable<PythonStatement> Around(PythonStatement statement) =>
        statement.Ancestors().TakeWhile(header => header.FunctionName() is null);
}
