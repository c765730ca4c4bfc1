using PyFlink.Core.Analysis.Rules;

namespace PyFlink.Core.Frontends.Studio.Rules;

/// <summary>A function that is written in Java needs a jar.</summary>
internal sealed class FunctionJarRule : IRule<CheckedNote>
{
    public void Check(CheckedNote note)
    {
        foreach (var function in note.Parsed.JavaFunctions ?? [])
        {
            note.Report(
                Problems.FunctionWithoutJar,
                function.Section.At(function.Name),
                $"The project has no jar that could hold {function.ClassName}.",
                "Add the jar as a JarReference or a MavenReference: "
                    + "Studio keeps it in the notebook's configuration, not in the note."
            );
        }
    }
}
