using PyFlink.Core.Analysis.Bundles;

namespace PyFlink.Core.Analysis.Rules;

/// <summary>
/// Compiled code is for Linux, and for the target's processor, Python and glibc. A subclass gives
/// the findings their codes and words.
/// </summary>
internal abstract class NativeCodeRule<TBundle> : IRule<TBundle>
    where TBundle : Bundle
{
    public void Check(TBundle bundle)
    {
        foreach (var part in bundle.Parts)
        {
            bundle.Cancellation.ThrowIfCancellationRequested();
            var libraries = part.Files.Where(file => NativeCode.IsLibraryName(file.Name));
            var misfits = NativeCode.Misfits(libraries.Select(bundle.Detach), bundle.Target);
            if (part.MayHoldPrograms)
            {
                misfits.AddRange(UnfitPrograms(bundle, part));
            }

            if (misfits.Count > 0)
            {
                Report(bundle, part, misfits);
            }
        }
    }

    /// <param name="misfits">At least one.</param>
    protected abstract void Report(TBundle bundle, BundlePart part, List<Misfit> misfits);

    private static IEnumerable<Misfit> UnfitPrograms(Bundle bundle, BundlePart part) =>
        part
            .Files.Where(file => !Path.HasExtension(file.Name))
            .Select(file => NativeCode.WhyNot(bundle.Detach(file), bundle.Target))
            .OfType<Misfit>();
}
