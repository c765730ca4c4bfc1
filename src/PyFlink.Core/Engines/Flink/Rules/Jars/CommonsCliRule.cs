using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;

namespace PyFlink.Core.Engines.Flink.Rules.Jars;

/// <summary>
/// Flink's Python driver has commons-cli, and cannot link with a second copy. Hadoop's client
/// brings one.
/// </summary>
internal sealed class CommonsCliRule : IRule<Application>
{
    public void Check(Application application)
    {
        if (application.ClassPath.Find("org.apache.commons.cli.Options") is { } options)
        {
            application.Report(
                Problems.CommonsCliInJar,
                options.Location,
                "The jar holds commons-cli, so the job will stop at its start with a LinkageError "
                    + "for org.apache.commons.cli.Options.",
                "Leave commons-cli:commons-cli out of the jar, or relocate it."
            );
        }
    }
}
