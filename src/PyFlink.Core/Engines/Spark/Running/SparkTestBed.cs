using PyFlink.Core.Engines.Local;
using PyFlink.Core.Engines.Local.Testing;

namespace PyFlink.Core.Engines.Spark.Running;

/// <summary>Gives tests the packages and jars of the built archive.</summary>
internal sealed class SparkTestBed(UnpackForSpark unpack) : ITestBed
{
    public async Task<TestSetup> PrepareAsync(TestHost host, CancellationToken cancellation)
    {
        var project = host.Context.Project;
        var files = await unpack(project, host.Scratch["dataflow"], host.Wheels, cancellation);
        var log = Path.Combine(RunLogs.NewFolder(project), "spark.log");
        var spark = new LocalSpark(project, host.Python, files, log);
        return new(host.SourceFolders, files.PythonPath, spark.Configure(host.Scratch));
    }

    public void Dispose() { }
}
