using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;

namespace PyFlink.Core.Platforms.ManagedFlink.Rules;

/// <summary>The service calls a zip that macOS's Finder made an invalid code package.</summary>
internal sealed class FinderRule : IRule<HandMadeZip>
{
    public void Check(HandMadeZip zip)
    {
        if (zip.Reader.Entries.Any(HandMadeZip.IsFinders))
        {
            zip.Report(
                Problems.MacOSMetadata,
                $"The zip has a {HandMadeZip.FinderFolder} folder, so Finder made it, "
                    + "and AWS says that such a zip is invalid.",
                "Make it with zip -r app.zip . in the application's folder."
            );
        }
    }
}
