using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Tests.Resolution.Python;

/// <summary>A project whose only source is its wheelhouse, until a test adds an index.</summary>
internal sealed class PythonProject : IDisposable
{
    public PythonProject(params IEnumerable<TestWheel> wheels)
    {
        Project.Variables["PIP_CONFIG_FILE"] = "/dev/null";
        Project.Variables["PIP_NO_INDEX"] = "1";
        Project.Add("PythonWheelhouse", Directory.CreateDirectory(Wheelhouse).FullName);
        Offer(wheels);
    }

    public TestProject Project { get; } = new();

    public string Wheelhouse => Project.Root["wheel house #1 100%; é"];

    public DiagnosticLog Log => Project.Log;

    public string LockPath => Project.Root["app/flink.lock.json"];

    public string Lock => File.ReadAllText(LockPath);

    public PythonProject Offer(params IEnumerable<TestWheel> wheels)
    {
        wheels.ToList().ForEach(wheel => wheel.WriteTo(Wheelhouse));
        return this;
    }

    public PythonProject Set(string property, object value)
    {
        Project.Set(property, value.ToString()!);
        return this;
    }

    public PythonProject Items(string xml)
    {
        Project.AddXml(xml);
        return this;
    }

    /// <summary>Writes requirements.txt, replacing any earlier one.</summary>
    public PythonProject Require(params string[] lines) =>
        Use("requirements.txt", string.Join('\n', lines) + "\n");

    public PythonProject Use(string file, string text)
    {
        Project.Write(file, text);
        Project.Items.RemoveAll(item => item.Kind == "PythonRequirements");
        Project.Add("PythonRequirements", file);
        return this;
    }

    /// <summary>As on a new clone: only the lock file is left, and perhaps the cache.</summary>
    public PythonProject Clean(bool keepCache = false)
    {
        string[] folders = keepCache
            ? [Project.Root["app/obj"]]
            : [Project.Root["app/obj"], Project.Root["cache"]];
        folders
            .Where(Directory.Exists)
            .ToList()
            .ForEach(folder => Directory.Delete(folder, recursive: true));
        return this;
    }

    public Task<IReadOnlyList<ProjectItem>> RestoreAsync() =>
        Steps.Wheels(Project.Context(), CurrentTest.Cancellation);

    /// <summary>"a 1.0, b 2.0".</summary>
    public async Task<string> VersionsAsync() =>
        string.Join(
            ", ",
            (await RestoreAsync()).Select(wheel => $"{wheel["Name"].Text} {wheel["Version"].Text}")
        );

    public async Task<string[]> FilesAsync() =>
        [.. (await RestoreAsync()).Select(wheel => Path.GetFileName(wheel.Include))];

    public Task<Diagnostic> FailsAsync(Problem problem, params string[] fragments) =>
        Expect.ThrowsAsync(problem, RestoreAsync, fragments);

    public void Dispose() => Project.Dispose();
}
