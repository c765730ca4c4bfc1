using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Engines.Flink.Running;

/// <summary>
/// The files that we add to a local Flink, in a folder that lasts as long as it runs.
/// </summary>
internal sealed class SupportFiles : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public string Launcher => Write("", "LocalFlink.java");

    public string Submission => Write("", "WebSubmission.java");

    /// <summary>Stands for the folder in which the service has the runtime properties.</summary>
    public string Properties => Folder("properties");

    /// <summary>Where a job that is only planned is described.</summary>
    public string Plan => Folder("plan");

    public string LogConfiguration => Write("", "log4j2.properties");

    /// <summary>For PYTHONPATH.</summary>
    public string PythonHooks
    {
        get
        {
            Write("hooks", "sitecustomize.py");
            Write("hooks", "pyflink_sdk_service.py");
            return Folder("hooks");
        }
    }

    /// <summary>For PYFLINK_UDF_RUNNER_DIR.</summary>
    public string WorkerRunner
    {
        get
        {
            if (OperatingSystem.IsWindows())
            {
                return Path.GetDirectoryName(Write("bin", "pyflink-udf-runner.bat"))!;
            }

            var script = Write("bin", "pyflink-udf-runner.sh");
            File.SetUnixFileMode(script, File.GetUnixFileMode(script) | UnixFileMode.UserExecute);
            return Path.GetDirectoryName(script)!;
        }
    }

    /// <summary>
    /// For FLINK_OPT_DIR. Flink uploads the flink-python jar of that folder with every job, and
    /// loads its classes anew. The real one is on the class path, so an empty one will do.
    /// </summary>
    public string EmptyPythonJar
    {
        get
        {
            using var jar = File.Create(Path.Combine(Folder("opt"), "flink-python.jar"));
            var zip = new ZipWriter(jar, CancellationToken.None);
            zip.Add(
                "META-INF/MANIFEST.MF",
                ZipPayload.Deflate("Manifest-Version: 1.0\n"u8.ToArray())
            );
            zip.Finish();
            return Folder("opt");
        }
    }

    /// <summary>Each Python process has a file here, which stays empty unless it crashes.</summary>
    public string Crashes => Folder("crashes");

    public string Folder(string name) => Directory.CreateDirectory(_scratch[name]).FullName;

    public void Dispose() => _scratch.Dispose();

    /// <summary>Writes one of Core's Data files, and returns its path.</summary>
    public string Write(string folder, string name)
    {
        var path = Path.Combine(Folder(folder), name);
        File.WriteAllText(path, DataTable.ReadText(name).ReplaceLineEndings());
        return path;
    }
}
