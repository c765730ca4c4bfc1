using PyFlink.Core.Analysis.Bundles;
using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Spark.Rules;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Platforms.OciDataFlow.Rules;

/// <summary>For Python packages and the user's own files.</summary>
internal sealed class DataFlowNativeCodeRule : NativeCodeRule<SparkApplication>
{
    public static string Fix(Misfit misfit, Target target) =>
        misfit.Kind switch
        {
            MisfitKind.Glibc => "Use a build for an older glibc. Oracle does not state its own: "
                + "if you know it to be newer, set GlibcVersion or --glibc.",
            MisfitKind.Processor => $"Use a build for {target.ArchitectureName}. "
                + "For a shape with another processor, set TargetArchitecture or --arch.",
            _ => $"Use a build for Python {target.PythonVersion.ToString(2)} on Linux "
                + $"{target.ArchitectureName} with glibc.",
        };

    protected override void Report(SparkApplication bundle, BundlePart part, List<Misfit> misfits)
    {
        var first = misfits[0];
        bundle.Report(
            Problems.UnloadableNativeCode,
            first.File,
            $"'{first.File.Name}'{DataFlowRules.AndMore(misfits.Count)} {first.Reason}.",
            Fix(first, bundle.Target)
        );
    }
}
