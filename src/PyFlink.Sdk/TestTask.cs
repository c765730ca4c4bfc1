using Microsoft.Build.Framework;

namespace PyFlink.Sdk;

/// <summary>A task of <c>dotnet test</c>, whose loggers hide ordinary messages.</summary>
public abstract class TestTask : FlinkTask
{
    /// <summary>The kind of message that the terminal logger shows as a test's output.</summary>
    private const string TestOutput = "TLTESTOUTPUT";

    private readonly Lock _lock = new();

    protected override bool IsPartOfBuild => false;

    /// <summary>Without the terminal logger, `dotnet test` lends every node its console.</summary>
    private static bool HasConsole =>
        Environment.GetEnvironmentVariable("MSBUILDENSURESTDOUTFORTASKPROCESSES") == "1"
        && Environment.GetEnvironmentVariable("_MSBUILDTLENABLED") != "1";

    /// <summary>Shows a line at once, from whichever node of MSBuild runs the task.</summary>
    protected void Say(string line)
    {
        lock (_lock)
        {
            if (HasConsole)
            {
                Console.WriteLine(line);
                return;
            }

            BuildEngine.LogMessageEvent(
                new ExtendedBuildMessageEventArgs(
                    TestOutput,
                    line,
                    helpKeyword: null,
                    GetType().Name,
                    MessageImportance.High
                )
            );
        }
    }
}
