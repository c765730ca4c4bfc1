namespace PyFlink.Core.Foundation.Diagnostics;

internal static partial class Problems
{
    public static readonly Problem NoApplication = Error(
        9001,
        "There is no built Flink application to run, test, publish or deploy."
    );
    public static readonly Problem TestsFailed = Error(
        9006,
        "The project's pytest tests failed, or could not be run."
    );
    public static readonly Problem ScriptFailed = Error(
        9007,
        "In a local run, the entry script raised an exception or exited with an error."
    );
    public static readonly Problem JobFailed = Error(9008, "In a local run, a job failed.");
    public static readonly Problem JobRestarts = Warning(
        9009,
        "In a local run, a job failed and is being restarted."
    );
    public static readonly Problem ServerUnreachable = Warning(
        9010,
        "In a local run, a job cannot reach one of its servers."
    );
    public static readonly Problem NoJobStarted = Warning(
        9011,
        "In a local run, the entry script ended without starting a job."
    );
    public static readonly Problem FlinkDied = Error(
        9012,
        "The local Flink ended before its job did."
    );
    public static readonly Problem WebPortTaken = Error(
        9013,
        "The port that `WebPort` names is not free."
    );
    public static readonly Problem S3PluginMissing = Message(
        9014,
        "A job names `s3://`, and Flink's S3 plugin cannot be fetched for a local run."
    );
    public static readonly Problem JarListMended = Message(
        9015,
        "A local run works around the fault that some releases of PyFlink have in `add_jars`."
    );
    public static readonly Problem SecondJobRefused = Error(
        9060,
        "Started as on the service, the script starts a second job."
    );
    public static readonly Problem JobClientRefused = Error(
        9061,
        "Started as on the service, the script waits for its job, or asks for its rows or status."
    );
    public static readonly Problem NothingSubmitted = Error(
        9062,
        "Started as on the service, the script ends without starting a job."
    );
    public static readonly Problem ModuleDoesNotCompile = CheckError(
        9063,
        "Python cannot compile a module of the project. It is a warning if nothing imports it."
    );
    public static readonly Problem WorkerCannotStart = CheckError(
        9064,
        "A Python worker cannot start with the application's modules on its path."
    );
    public static readonly Problem FunctionCannotLoad = CheckError(
        9065,
        "A Python worker cannot unpickle a function of the job."
    );
    public static readonly Problem FunctionUsesScriptPath = Warning(
        9066,
        "A Python function holds a path that only the entry script's machine has."
    );
    public static readonly Problem SinkGetsPickles = Warning(
        9067,
        "A sink is fed by a Python operator that has no `output_type`."
    );
    public static readonly Problem VerificationSkipped = Message(
        9069,
        "A deployment goes ahead without verifying the application."
    );
    public static readonly Problem ScriptNeverEnds = Error(
        9068,
        "The entry script does not end within the time that `verify` gives it."
    );
}
