using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Engines.Flink.Running;
using PyFlink.Core.Engines.Local.Toolchain;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Platforms;

/// <summary>Verifies an application before it is deployed, as <c>VerifyBeforeDeploy</c> says.</summary>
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
            say("Verification was skipped: it is for Python applications, and this is a jar.");
            return true;
        }

        if (wish.Text is null && !await LocalRuntime.IsAtHandAsync(context, cancellation))
        {
            say(
                "Verification was skipped: this machine has no Flink yet. "
                    + "`dotnet flink verify` fetches one."
            );
            return true;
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
}
