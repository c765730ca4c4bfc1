using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Frontends.Studio.Notes;

namespace PyFlink.Core.Frontends.Studio.Rules;

/// <summary>Nothing that only IPython understands.</summary>
internal sealed class PlainPythonRule : IRule<CheckedNote>
{
    public void Check(CheckedNote note)
    {
        foreach (var section in note.Parsed.In(Language.Python))
        {
            var tokens = section.Statements.SelectMany(statement => statement.Tokens);
            var magics = tokens.Where(token => token.Kind == TokenKind.Magic);
            var calls = section.Links.Where(link => link is { IsFree: true, Name: "get_ipython" });
            foreach (var token in magics.Concat(calls.Select(link => link.Token)))
            {
                var nature = token.Text[0] == '!' ? "is a shell command" : "needs IPython";
                var installs = token.Text.TrimStart('!', '%').Split(' ').Contains("install");
                note.Report(
                    Problems.IPythonSyntax,
                    section.At(token),
                    $"'{token.Text.Trim()}' {nature}, and an application runs plain Python.",
                    installs
                        ? "Remove it, and name the package in a PythonPackage item."
                        : "Remove it, or write it in Python."
                );
            }
        }
    }
}
