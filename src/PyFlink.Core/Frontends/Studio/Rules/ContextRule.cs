using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Frontends.Studio.Analysis;
using PyFlink.Core.Frontends.Studio.Notes;

namespace PyFlink.Core.Frontends.Studio.Rules;

/// <summary>
/// No use of the Zeppelin context. A method that returns nothing is only a warning.
/// </summary>
internal sealed class ContextRule : IRule<CheckedNote>
{
    private static readonly HashSet<string> FormMethods =
    [
        "input",
        "textbox",
        "password",
        "select",
        "checkbox",
        "noteTextbox",
        "notePassword",
        "noteSelect",
        "noteCheckbox",
    ];

    private static readonly HashSet<string> VoidMethods =
    [
        "show",
        "show_dataframe",
        "show_matplotlib",
        "configure_mpl",
        "put",
        "add",
        "remove",
        "setMaxResult",
        "run",
        "runAll",
        "runNote",
        "angularBind",
        "angularBindGlobal",
        "angularUnbind",
        "angularUnbindGlobal",
        "angularWatch",
        "angularWatchGlobal",
        "angularUnwatch",
        "angularUnwatchGlobal",
        "registerHook",
        "registerNoteHook",
        "unregisterHook",
        "unregisterNoteHook",
    ];

    public void Check(CheckedNote note)
    {
        foreach (var section in note.Parsed.Code)
        {
            foreach (var use in Uses(section))
            {
                Judge(note, section.At(use.Token), use);
            }
        }
    }

    public static bool MakesForm(ParsedNote note, Paragraph paragraph) =>
        note
            .Code.Where(section => ReferenceEquals(section.Paragraph, paragraph))
            .SelectMany(Uses)
            .Any(use => FormMethods.Contains(MethodOf(use)));

    private static IEnumerable<Link> Uses(CodeSection section)
    {
        var isPython = section.Paragraph.Language == Language.Python;
        bool IsContext(string name) =>
            name == "z" || (isPython && name is "__zeppelin__" or "intp");

        return section.Links.Where(link => link.IsFree && IsContext(link.Name));
    }

    private static string MethodOf(Link context) =>
        context switch
        {
            { Arguments: [{ Text: "[" }, ..], Rest: [{ Text: "=" }, ..] } => "put",
            { Arguments: [{ Text: "[" }, ..] } => "get",
            { Next: { } member } => member.Name,

            // Scala's "z show table".
            { Rest: [{ Kind: TokenKind.Name } infix, ..] } when VoidMethods.Contains(infix.Text) =>
                infix.Text,
            _ => "",
        };

    private static void Judge(CheckedNote note, SourceOrigin origin, Link use)
    {
        var method = MethodOf(use);
        var call = $"{use.Name}.{method}".TrimEnd('.');
        if (FormMethods.Contains(method))
        {
            var cause = $"{call} makes a dynamic form, and an application cannot have one.";
            note.Report(Problems.DynamicForm, origin, cause, FormRule.Fix);
        }
        else if (VoidMethods.Contains(method) && use.Name != "intp")
        {
            var cause = $"{call} only logs a warning in an application.";
            note.Report(Problems.IgnoredZeppelinCall, origin, cause, "Remove the call.");
        }
        else
        {
            note.Report(
                Problems.ZeppelinContext,
                origin,
                $"{call} needs the Zeppelin context, which an application does not have.",
                "Pass the value in a variable, "
                    + "or read it from the application's runtime properties."
            );
        }
    }
}
