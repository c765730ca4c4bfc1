using System.Collections.Concurrent;
using PyFlink.Core.Engines.Local.Toolchain;

namespace PyFlink.Core.Tests.Engines.Local.Toolchain;

/// <summary>A machine with nothing installed, whose every source is a folder.</summary>
internal sealed class Workbench : IDisposable
{
    public Workbench()
    {
        Project
            .Set("FlinkVersion", "1.20")
            .Set("FlinkCachePath", Cache)
            .Set("PythonNoIndex", "true")
            .Set("JavaDownloadMirror", Project.Root["no-mirror"])
            .Set("PythonDownloadMirror", Project.Root["no-mirror"])
            .Add("PythonWheelhouse", Directory.CreateDirectory(Wheels).FullName);
        Project.Variables["PATH"] = Directory.CreateDirectory(Programs.Bin).FullName;
        Project.Variables["HOME"] = Project.Root["home"];
        Project.Variables["PIP_CONFIG_FILE"] = "/dev/null";

        // Whatever a mistake sends to a public host ends at a closed port instead.
        Project.Variables["HTTPS_PROXY"] = "http://127.0.0.1:9";
    }

    public static string Uv => RealInputs.Engines("uv/bin/uv");

    public StandIns Programs { get; } = new();

    public TestProject Project { get; } = new();

    public ConcurrentQueue<string> Said { get; } = [];

    public string Transcript => string.Join('\n', Said);

    public string Cache => Project.Root["John Doe é %41 #;/cache"];

    public string Wheels => Project.Root["wheels, é #1"];

    /// <summary>How often a shim, or a Python with <see cref="Flink"/>, was started.</summary>
    public int Starts => File.Exists(StartsFile) ? File.ReadAllLines(StartsFile).Length : 0;

    private string StartsFile => Programs.Notes["starts"];

    /// <summary>What marks a Flink, and a path file that notes each start of Python.</summary>
    public TestWheel Flink(string release = "1.20.5") =>
        new TestWheel("apache-flink", release)
            .WithFile("pyflink/__init__.py")
            .WithFile($"pyflink/lib/flink-dist-{release}.jar")
            .WithFile(
                "starts.pth",
                $"import os; print(file=open('{StartsFile}', 'a'), flush=True)"
            );

    public Workbench WithWheels(params TestWheel[] wheels)
    {
        Array.ForEach(wheels, wheel => wheel.WriteTo(Wheels));
        return this;
    }

    public Workbench WithFlink() => WithWheels(Flink(), new("setuptools", "80.0"));

    public Workbench WithPython() => Link("python3", RealEngine.Flink1.Python);

    public Workbench WithUv() => Link("uv", Uv);

    /// <summary>Puts a program on the PATH.</summary>
    public Workbench Link(string name, string program)
    {
        File.Delete(Path.Combine(Programs.Bin, name));
        File.CreateSymbolicLink(Path.Combine(Programs.Bin, name), program);
        return this;
    }

    /// <summary>Puts a script on the PATH that starts a program, as version managers do.</summary>
    public void Shim(string name, string program) =>
        Programs.Script($"bin/{name}", $"echo >> '{StartsFile}'; exec \"{program}\" \"$@\"");

    /// <summary>Writes an index of plain folders, and returns its path.</summary>
    public string Index(string name, params TestWheel[] wheels)
    {
        foreach (var wheel in wheels)
        {
            wheel.WriteTo(Project.Root[$"{name}/{wheel.Name}"]);
            File.AppendAllText(
                Project.Root[$"{name}/{wheel.Name}/index.html"],
                $"<a href=\"{wheel.FileName}\">{wheel.FileName}</a>"
            );
        }

        Project.Set("PythonNoIndex", "false");
        return Project.Root[name];
    }

    public Task<LocalPython> PrepareAsync()
    {
        var context = Project.Context();
        return new PythonEnvironment(context, context.Project.Target, Said.Enqueue).PrepareAsync(
            Cancellation
        );
    }

    public Task<LocalJava> FindJavaAsync()
    {
        var context = Project.Context();
        var target = context.Project.Target;
        return LocalJava.FindAsync(context, target, Said.Enqueue, Cancellation);
    }

    public Task<string> EvaluateAsync(LocalPython python, string code) =>
        python.Command(new(Project.Variables, Project.Root["home"]), "-c", code).SucceedAsync();

    public void Dispose()
    {
        Project.Dispose();
        Programs.Dispose();
    }
}
