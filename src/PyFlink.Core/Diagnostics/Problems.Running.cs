namespace PyFlink.Core.Diagnostics;

public static partial class Problems
{
    public static readonly Problem NoApplication = Error(9001, "There is no built Flink application to run, test, publish or deploy.");
    public static readonly Problem TestsFailed = Error(9006, "The project's pytest tests failed, or could not be run.");
}
