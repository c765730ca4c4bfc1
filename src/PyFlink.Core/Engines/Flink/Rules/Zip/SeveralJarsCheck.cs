using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;

namespace PyFlink.Core.Engines.Flink.Rules.Zip;

/// <summary>The service loads the one jar that <c>jarfile</c> names, and no other.</summary>
internal static class SeveralJarsCheck
{
    public static void Run(Application application)
    {
        var jars = application.OwnFiles.FindAll(ClassPath.IsJar).ConvertAll(file => file.Name);
        var idle = jars.FindAll(jar => !application.PathsOf("jarfile").Contains(jar));
        var isMisnamed = !application.PathsOf("jarfile").TrueForAll(jars.Contains);
        if (
            isMisnamed
            || ClassPath.IsExtendedByCode(application)
            || (application.KnowsProperties ? idle.Count == 0 : jars.Count < 2)
        )
        {
            return;
        }

        // With the run options at hand, the other checks tell whether anything in the idle jars is needed.
        application.Report(
            Problems
                .SeveralJars.At(
                    application.Location,
                    "The service loads only the jar that the run option jarfile names, "
                        + (
                            application.KnowsProperties
                                ? $"and so not {Wording.List(idle)}."
                                : $"and the zip has {Wording.List(jars)}."
                        ),
                    application.Advice.Either(
                        "Make each a JarReference, not Content.",
                        "Merge the jars into one, service files included, and name it in jarfile."
                    )
                )
                .CertainIf(!application.KnowsProperties)
        );
    }
}
