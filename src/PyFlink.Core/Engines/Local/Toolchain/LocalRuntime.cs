using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Engines.Local.Toolchain;

internal static class LocalRuntime
{
    /// <summary>
    /// Whether the target's engine can start here with nothing fetched or installed.
    /// </summary>
    public static async Task<bool> IsAtHandAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var project = context.Project.With(RunProperties.FetchRuntime, "false");
        var quiet = context with { Project = project, Log = new() };
        var target = project.Target;
        try
        {
            await new PythonEnvironment(quiet, target, _ => { })
            {
                MayInstall = false,
            }.PrepareAsync(cancellation);
            await LocalJava.FindAsync(quiet, target, _ => { }, cancellation);
            return true;
        }
        catch (DiagnosticException)
        {
            return false;
        }
    }
}
