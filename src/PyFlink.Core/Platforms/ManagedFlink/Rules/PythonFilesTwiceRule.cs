using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;

namespace PyFlink.Core.Platforms.ManagedFlink.Rules;

/// <summary>The service takes Python files from the run options or from code, not both.</summary>
internal sealed class PythonFilesTwiceRule : IRule<Application>
{
    public void Check(Application application)
    {
        if (!application.KnowsProperties || application.PathsOf("pyFiles") is [])
        {
            return;
        }

        foreach (var call in application.Code.Calls("add_python_file"))
        {
            application.Report(
                Problems.PythonFilesTwice,
                call.Site,
                "The run option pyFiles is set, "
                    + "and AWS says to use either that or add_python_file, not both.",
                application.Advice.Either(
                    "Delete the call: the build puts the project's files and packages in pyFiles.",
                    "Delete one of them."
                )
            );
        }
    }
}
