using PyFlink.Core.Engines.Local;
using PyFlink.Core.Engines.Local.Testing;
using PyFlink.Core.Model.Results;

namespace PyFlink.Core.Engines.Flink.Running;

/// <summary>Gives tests the packages and the jar of an application or a library.</summary>
internal sealed class FlinkTestBed : ITestBed
{
    private readonly SupportFiles _support = new();
    private UnpackedApplication? _unpacked;

    public async Task<TestSetup> PrepareAsync(TestHost host, CancellationToken cancellation)
    {
        var project = host.Context.Project;
        if (project.IsLibrary)
        {
            var library = await UnpackedLibrary.CreateAsync(
                host.Context,
                host.Scratch,
                host.Wheels,
                cancellation
            );
            var shaded = project.Results<ShadedJar>().FirstOrDefault()?.Path;
            return new(library.SourceFolders, [library.Packages], Variables(host, shaded));
        }

        var application = BuiltApplication.Open(project);
        if (application.IsJar)
        {
            return new(host.SourceFolders, [], Variables(host, application.Path));
        }

        _unpacked = new(application);
        await _unpacked.UnpackAsync(host.Wheels, cancellation);
        _unpacked.AddLocalFiles();
        var jar = _unpacked.Paths("jarfile").FirstOrDefault();
        return new(host.SourceFolders, _unpacked.Paths("pyFiles"), Variables(host, jar));
    }

    public void Dispose()
    {
        _unpacked?.Dispose();
        _support.Dispose();
    }

    private Dictionary<string, string?> Variables(TestHost host, string? jar) =>
        new()
        {
            ["PYFLINK_CLIENT_EXECUTABLE"] = host.Python.Executable,
            ["PYFLINK_UDF_RUNNER_DIR"] = _support.WorkerRunner,
            ["FLINK_HOME"] = host.Python.EngineHome,
            ["FLINK_LOG_DIR"] = RunLogs.NewFolder(host.Context.Project),
            ["FLINK_DEPENDENCIES_JAR"] = jar,
        };
}
