using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;

namespace PyFlink.Core.Platforms.ManagedFlink.Rules;

/// <summary>The service loads the one jar that <c>jarfile</c> names, and no other.</summary>
internal sealed class SeveralJarsRule : IRule<Application>
{
    public void Check(Application application)
    {
        var jars = application.OwnFiles.FindAll(ClassPath.IsJar).ConvertAll(file => file.Name);
        var named = application.PathsOf("jarfile");
        var idle = jars.FindAll(jar => !named.Contains(jar));
        var hasIdle = application.KnowsProperties ? idle.Count > 0 : jars.Count > 1;
        var isMisnamed = !named.TrueForAll(jars.Contains);
        if (isMisnamed || ClassPath.IsExtendedByCode(application) || !hasIdle)
        {
            return;
        }

        // With the run options at hand, the other rules tell whether anything in the idle jars is
        // needed.
        var effect = application.KnowsProperties
            ? $"so not {Wording.List(idle)}"
            : $"the zip has {Wording.List(jars)}";
        application.Report(
            Problems.SeveralJars,
            application.Location,
            $"The service loads only the jar that the run option jarfile names, and {effect}.",
            application.Advice.Either(
                "Make each a JarReference, not Content.",
                "Merge the jars into one, service files included, and name it in jarfile."
            ),
            isCertain: !application.KnowsProperties
        );
    }
}
