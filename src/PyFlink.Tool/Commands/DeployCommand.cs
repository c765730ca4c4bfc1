using System.CommandLine;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Platforms;

namespace PyFlink.Tool.Commands;

internal static class DeployCommand
{
    public static Command Create(Terminal terminal) =>
        Create(terminal, (context, say, cancellation) =>
            KnownPlatforms.Of(context.Project).DeployAsync(context, say, cancellation)
        );

    public static Command Create(
        Terminal terminal,
        Func<BuildContext, Action<string>, CancellationToken, Task> deploy
    )
    {
        var command = new Command(
            "deploy",
            "Create or update the application on Managed Service for Apache Flink, "
                + "through the AWS CLI."
        );
        var properties = KnownPlatforms.All.SelectMany(platform => platform.DeployOptions);
        var application = new ApplicationOptions(command, configuration: "Release", properties);
        return command.Does(terminal, async (invocation, cancellation) =>
        {
            var context = await application.LoadAsync(invocation, restore: true, cancellation);
            await deploy(context, terminal.Output.WriteLine, cancellation);
        });
    }
}
