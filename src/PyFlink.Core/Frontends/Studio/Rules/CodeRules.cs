using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Frontends.Studio.Analysis;
using PyFlink.Core.Frontends.Studio.Notes;

namespace PyFlink.Core.Frontends.Studio.Rules;

/// <summary>The rules about what Python and Scala paragraphs may name.</summary>
internal static class CodeRules
{
    public static IEnumerable<Diagnostic> Environments(ParsedNote note)
    {
        foreach (var section in note.Code)
        {
            var isPython = section.Paragraph.Language == Language.Python;
            var fix = isPython ? "Use s_env and st_env." : "Use senv and stenv.";
            foreach (var link in section.Links)
            {
                if (IsBatch(link, isPython))
                {
                    yield return Problems.BatchEnvironment.In(
                        section.At(link.Token),
                        $"{link.Name} is a batch environment, which cannot be deployed.",
                        fix
                    );
                }
                else if (
                    (link.IsFree && link.Name == (isPython ? "st_env_2" : "stenv_2"))
                    || link.Method == "useoldplanner"
                )
                {
                    yield return Problems.OldPlanner.In(
                        section.At(link.Token),
                        $"{link.Name} uses the old Flink planner, which cannot be deployed.",
                        fix
                    );
                }
            }
        }
    }

    public static IEnumerable<Diagnostic> IPython(ParsedNote note) =>
        from section in note.In(Language.Python)
        from token in section
            .Statements.SelectMany(statement =>
                statement.Tokens.Where(token => token.Kind == TokenKind.Magic)
            )
            .Concat(
                section
                    .Links.Where(link => link is { IsFree: true, Name: "get_ipython" })
                    .Select(link => link.Token)
            )
        let words = token.Text.TrimStart('!', '%').Split(' ', StringSplitOptions.RemoveEmptyEntries)
        let nature = token.Text[0] == '!' ? "is a shell command" : "needs IPython"
        select Problems.IPythonSyntax.In(
            section.At(token),
            $"'{token.Text.Trim()}' {nature}, and an application runs plain Python.",
            words.Contains("install")
                ? "Remove it, and name the package in a PythonPackage item."
                : "Remove it, or write it in Python."
        );

    private static bool IsBatch(Link link, bool isPython) =>
        link.Name switch
        {
            "b_env" or "bt_env" or "bt_env_2" => link.IsFree && isPython,
            "benv" or "btenv" or "btenv_2" => link.IsFree && !isPython,
            "BatchExecutionEnvironment" or "BatchTableEnvironment" => true,
            "ExecutionEnvironment" => link.Next?.Method
                is "getexecutionenvironment"
                    or "createlocalenvironment",
            _ => false,
        };
}
