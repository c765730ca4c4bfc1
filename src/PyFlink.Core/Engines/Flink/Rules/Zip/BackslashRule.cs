using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;

namespace PyFlink.Core.Engines.Flink.Rules.Zip;

/// <summary>Some tools on Windows write paths that Linux does not take for folders.</summary>
internal sealed class BackslashRule : IRule<HandMadeZip>
{
    public void Check(HandMadeZip zip)
    {
        if (zip.Reader.Entries.FirstOrDefault(entry => entry.Name.Contains('\\')) is { } windows)
        {
            zip.Report(
                Problems.BackslashesInZip,
                $"Paths such as '{windows.Name}' have backslashes, "
                    + "which on Linux are part of a file's name.",
                "Make the zip with a tool that writes forward slashes, "
                    + "such as tar -a -c -f app.zip or 7-Zip."
            );
        }
    }
}
