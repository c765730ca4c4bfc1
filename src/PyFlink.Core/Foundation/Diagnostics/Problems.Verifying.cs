namespace PyFlink.Core.Foundation.Diagnostics;

internal static partial class Problems
{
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
    public static readonly Problem ScriptNeverEnds = Error(
        9068,
        "The entry script does not end within the time that `verify` gives it."
    );
}
