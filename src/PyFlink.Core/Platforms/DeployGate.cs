using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Engines.Flink.Running;
using PyFlink.Core.Engines.Local.Toolchain;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Platforms;

/// <summary>
/// Verifies an application before it is deployed, as <c>VerifyBeforeDeploy</c> says.
/// </summary>
internal static class DeployGate
{
    public static async Task<bool> PassesAsync(
        Platform platform,
        BuildContext context,
        Action<string> say,
        CancellationToken cancellation
    )
    {
        var wish = context.Project[FlinkProperties.VerifyBeforeDeploy];
        if (!wish.Flag(byDefault: true))
        {
            return true;
        }

        if (BuiltApplication.Open(context.Project).IsJar)
        {
            return Skip(context, "it is for Python applications, and this is a jar", "");
        }

        if (wish.Text is null && !await LocalRuntime.IsAtHandAsync(context, cancellation))
        {
            return Skip(
                context,
                "this machine has no Flink yet",
                "`dotnet flink verify` fetches one."
            );
        }

        var plan = await platform.VerifyAsync(context, say, cancellation);
        var passes = plan is not null && !context.Log.HasErrors;
        say(
            passes
                ? "The application is verified."
                : "Nothing was deployed. To deploy it unverified, set VerifyBeforeDeploy to false."
        );
        return passes;
    }

    private static bool Skip(BuildContext context, string reason, string fix)
    {
        context.Log.Report(
            Problems.VerificationSkipped.At(null, $"Verification was skipped: {reason}.", fix)
        );
        return true;
    }
}
