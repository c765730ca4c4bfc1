using PyFlink.Core.Model.Settings;
using static PyFlink.Core.Model.Settings.PropertyType;

namespace PyFlink.Core.Engines.Local;

/// <summary>How a job is run and tested on this machine.</summary>
internal static class RunProperties
{
    public static readonly Property LocalPython = new(
        FilePath,
        "The interpreter or virtual environment to use."
    )
    {
        Option = "--python",
    };

    public static readonly Property FetchRuntime = new(
        Flag,
        "Whether to fetch a Python or a Java when none suits."
    )
    {
        Default = "true",
    };

    public static readonly Property PythonDownloadMirror = new(
        Text,
        "A URL or folder that stands for the downloads of python-build-standalone."
    );

    public static readonly Property JavaDownloadMirror = new(
        Text,
        "A URL or folder that stands for Adoptium's API."
    );

    public static readonly Property WebPort = new(
        Number,
        "The port of the web UI, on 127.0.0.1. By default it is any free one."
    )
    {
        Option = "--web-port",
    };

    public static readonly Property VerboseRun = new(
        Flag,
        "Whether to show the engine's warnings and whole stack traces."
    )
    {
        Default = "false",
        Option = "--verbose",
    };

    public static readonly Property WaitForInserts = new(
        Flag,
        "Whether each INSERT blocks the script until its job ends."
    )
    {
        Default = "true",
        Option = "--no-wait",
    };

    public static readonly Property IsolateUdfs = new(
        Flag,
        "Whether UDFs run outside the script, where its debugger does not reach them."
    )
    {
        Default = "true",
        Option = "--in-process",
    };

    public static readonly Property RunAsService = new(
        Flag,
        "Whether to start the script as the service does: with one job, no waiting for it, "
            + "and no IS_LOCAL."
    )
    {
        Default = "false",
        Option = "--as-service",
    };

    public static readonly Property PythonTestPackages = new(
        List,
        "Requirements for the tests alone. They are not locked, and not in the zip."
    );

    public static readonly Property PytestArguments = new(List, "Further arguments for pytest.");
}
