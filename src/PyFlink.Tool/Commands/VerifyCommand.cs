using System.CommandLine;
using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Engines.Flink.Running;
using PyFlink.Core.Engines.Local;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Platforms;

namespace PyFlink.Tool.Commands;

internal static class VerifyCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "verify",
            "Rehearse the application's start on real Flink, without running its job."
        );
        var application = new ApplicationOptions(
            command,
            configuration: "Debug",
            [RunProperties.LocalPython, RunProperties.VerboseRun]
        );
        var json = Findings.JsonOption();
        command.Add(json);
        return command.Does(terminal, async (invocation, cancellation) =>
        {
            var path = application.Find(invocation);
            var asJson = invocation.Arguments.GetValue(json);
            var result = asJson ? terminal.Errors : terminal.Output;
            await invocation.Log.GuardAsync(async () =>
            {
                var context = await application.LoadAsync(invocation, restore: true, cancellation);
                if (context.Project.File == context.Project.TargetPath)
                {
                    CheckZip(invocation, context, cancellation);
                }

                if (!context.Log.HasErrors)
                {
                    await VerifyStep.RunAsync(
                        context,
                        new(result.WriteLine, terminal.Errors.WriteLine),
                        cancellation
                    );
                }
            });
            Findings.Print(invocation, path, asJson);
        });
    }

    /// <summary>
    /// A zip that came without its project has not been through a build's checks.
    /// </summary>
    private static void CheckZip(
        Invocation invocation,
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var project = context.Project;
        var target = invocation.Understand(() => project.Target);
        var named = project[FlinkProperties.ApplicationPropertiesFile].Text;
        var isKnown = named is not null || File.Exists(project.OutputPath(PropertyGroups.FileName));
        var properties = isKnown ? BuiltApplication.Open(project).Properties : null;
        KnownPlatforms
            .Of(project)
            .Check(project.TargetPath, target, properties, context.Log, cancellation);
    }
}
