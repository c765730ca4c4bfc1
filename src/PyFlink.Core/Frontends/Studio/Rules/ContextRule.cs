using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Frontends.Studio.Analysis;
using PyFlink.Core.Frontends.Studio.Notes;

namespace PyFlink.Core.Frontends.Studio.Rules;

/// <summary>No use of the Zeppelin context. A method that returns nothing is only a warning.</summary>
internal static class ContextRule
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

    public static IEnumerable<Diagnostic> Check(ParsedNote note) =>
        note.Code.SelectMany(section =>
            Uses(section).Select(use => Judge(section.At(use.Token), use))
        );

    public static bool MakesForm(ParsedNote note, Paragraph paragraph) =>
        note
            .Code.Where(section => ReferenceEquals(section.Paragraph, paragraph))
            .SelectMany(Uses)
            .Any(use => FormMethods.Contains(MethodOf(use)));

    private static IEnumerable<Link> Uses(CodeSection section) =>
        section.Links.Where(link =>
            link.IsFree
            && (
                link.Name == "z"
                || (
                    link.Name is "__zeppelin__" or "intp"
                    && section.Paragraph.Language == Language.Python
                )
            )
        );

    private static string MethodOf(Link context) =>
        context switch
        {
            { Arguments: [{ Text: "[" }, ..] } => context.Rest is [{ Text: "=" }, ..]
                ? "put"
                : "get",
            { Next: { } member } => member.Name,

            // Scala's "z show table".
            { Rest: [{ Kind: TokenKind.Name } infix, ..] } when VoidMethods.Contains(infix.Text) =>
                infix.Text,
            _ => "",
        };

    private static Diagnostic Judge(SourceOrigin origin, Link use)
    {
        var method = MethodOf(use);
        var call = $"{use.Name}.{method}".TrimEnd('.');
        return FormMethods.Contains(method)
                ? Problems.DynamicForm.In(
                    origin,
                    $"{call} makes a dynamic form, and an application cannot have one.",
                    FormRule.Fix
                )
            : VoidMethods.Contains(method) && use.Name != "intp"
                ? Problems.IgnoredZeppelinCall.In(
                    origin,
                    $"{call} only logs a warning in an application.",
                    "Remove the call."
                )
            : Problems.ZeppelinContext.In(
                origin,
                $"{call} needs the Zeppelin context, which an application does not have.",
                "Pass the value in a variable, or read it from the application's runtime properties."
            );
    }
}
