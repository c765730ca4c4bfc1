using System.CommandLine;
using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Engines.Flink.Rules;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Tool.Commands;

/// <summary>The part of <c>dotnet flink check</c> that is for the zips of Managed Service for Apache Flink.</summary>
internal sealed class FlinkCheck
{
    private readonly Option<string> _flink = new("--flink")
    {
        Description = $"Check a Flink application, for this runtime. The default is {FlinkRuntime.DefaultVersion}.",
        HelpName = "version",
    };

    private readonly Option<string> _properties = new("--properties")
    {
        Description = $"The application's {PropertyGroups.FileName}. Without it, the run options are guessed.",
        HelpName = "file",
    };

    public List<Option> Options => [_flink, _properties];

    public bool IsAskedFor(Invocation invocation) =>
        (invocation.Arguments.GetValue(_flink) ?? invocation.Arguments.GetValue(_properties)) is not null;

    public void Run(Invocation invocation, string path, Func<Runtime, Target> targetOf, CancellationToken cancellation)
    {
        var arguments = invocation.Arguments;
        var target = invocation.Understand(() =>
            targetOf(FlinkRuntime.Read(new Setting(_flink.Name, arguments.GetValue(_flink)?.Trim(), new(path)))));
        var properties = arguments.GetValue(_properties) is { } typed
            ? invocation.Understand(() => PropertyGroups.Read(invocation.ExistingFile(typed))) : null;
        ZipChecks.Run(path, target, properties, invocation.Log, cancellation);
        if (properties is null && Path.Combine(Path.GetDirectoryName(path)!, PropertyGroups.FileName) is var beside && File.Exists(beside))
        {
            invocation.Terminal.Errors.WriteLine($"To check the properties too, add --properties {invocation.Terminal.ShortPath(beside)}");
        }
    }
}
