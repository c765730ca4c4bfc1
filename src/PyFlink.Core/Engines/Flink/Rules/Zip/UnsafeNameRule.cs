using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Engines.Flink.Rules.Zip;

/// <summary>Every entry is unpacked inside the application's folder.</summary>
internal sealed class UnsafeNameRule : IRule<HandMadeZip>
{
    public void Check(HandMadeZip zip)
    {
        if (zip.Entries.Find(entry => !EntryName.IsSafe(entry.Name)) is { } escaping)
        {
            zip.Report(
                Problems.UnsafeEntryName,
                $"The entry '{escaping.Name}' would be unpacked outside the application's folder.",
                "Make the zip in the application's folder, with relative paths."
            );
        }
    }
}
