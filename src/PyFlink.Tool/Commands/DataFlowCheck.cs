using System.CommandLine;
using PyFlink.Core.Engines.Spark;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Platforms.OciDataFlow.Rules;

namespace PyFlink.Tool.Commands;

/// <summary>The part of <c>dotnet flink check</c> that is for OCI Data Flow archives.</summary>
internal sealed class DataFlowCheck
{
    private readonly Option<string> _spark =
        new("--spark") { Description = "Check an OCI Data Flow archive, for this Spark version.", HelpName = "version" };

    public List<Option> Options => [_spark];

    public bool IsAskedFor(Invocation invocation) => invocation.Arguments.GetValue(_spark) is not null;

    /// <summary>Whether the user says that the zip is for Data Flow, or its folders do.</summary>
    public bool Claims(Invocation invocation, string path)
    {
        if (IsAskedFor(invocation))
        {
            return true;
        }

        using var zip = ZipReader.Open(path);
        return ArchiveValidation.Resembles(zip);
    }

    public void Run(Invocation invocation, string path, Func<Runtime, Target> targetOf, CancellationToken cancellation)
    {
        var version = new Setting(_spark.Name, invocation.Arguments.GetValue(_spark)?.Trim(), new(path));
        var target = invocation.Understand(() => targetOf(SparkRuntime.Read(version)));
        ArchiveValidation.CheckFile(path, target, invocation.Log, cancellation);
    }
}
