using PyFlink.Core.Analysis.Bundles;
using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Spark.Rules;

namespace PyFlink.Core.Platforms.OciDataFlow.Rules;

/// <summary>Java libraries often do without their native part on another system.</summary>
internal sealed class NativeJarRule : NativeCodeRule<SparkJar>
{
    protected override void Report(SparkJar bundle, BundlePart part, List<Misfit> misfits)
    {
        var misfit = misfits.Find(each => each.Kind is MisfitKind.Processor or MisfitKind.Glibc);
        if (misfit is not null)
        {
            bundle.Report(
                Problems.UnloadableNativeCodeInJar,
                $"In '{bundle.Name}', '{misfit.File.Name}' {misfit.Reason}.",
                DataFlowNativeCodeRule.Fix(misfit, bundle.Target)
            );
        }
    }
}
