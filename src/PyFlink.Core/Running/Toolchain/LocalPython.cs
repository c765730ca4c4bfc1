using System.Text.Json;
using System.Text.Json.Nodes;
using PyFlink.Core.Diagnostics;
using PyFlink.Core.Hosting;
using PyFlink.Core.Projects;
using PyFlink.Core.Runtimes;

namespace PyFlink.Core.Running.Toolchain;

/// <summary>An interpreter on this machine, as it describes itself.</summary>
/// <param name="Glibc">Null on Windows, macOS and musl.</param>
/// <param name="FlinkHome">Its <c>pyflink</c> folder, which holds Flink's distribution, or null.</param>
internal sealed record LocalPython(string Executable, Version Version, string Processor, Version? Glibc, string? FlinkHome)
{
    /// <summary>These would make an interpreter see packages other than its own.</summary>
    public static Dictionary<string, string?> CleanVariables =>
        new() { ["PYTHONHOME"] = null, ["PYTHONPATH"] = null, ["PYTHONIOENCODING"] = "utf-8" };

    /// <summary>The release of the Flink that it has, read from the name of the distribution's jar.</summary>
    public string? FlinkRelease => FlinkHome is not null && Directory.Exists(Path.Combine(FlinkHome, "lib"))
        ? Directory.GetFiles(Path.Combine(FlinkHome, "lib"), "flink-dist*.jar")
            .Select(jar => Path.GetFileNameWithoutExtension(jar).Split('-', 3)[^1]).FirstOrDefault()
        : null;

    /// <summary>Its <c>pyspark</c> folder, which holds Spark's distribution, or null.</summary>
    public string? SparkHome { get; init; }

    /// <summary>The release of the Spark that it has, read from the name of the core's jar.</summary>
    public string? SparkRelease => SparkHome is not null && Directory.Exists(Path.Combine(SparkHome, "jars"))
        ? Directory.GetFiles(Path.Combine(SparkHome, "jars"), "spark-core_*.jar")
            .Select(jar => Path.GetFileNameWithoutExtension(jar).Split('-', 3)[^1]).FirstOrDefault()
        : null;

    public bool HasPytest { get; init; }

    /// <summary>The user named it with <c>LocalPython</c>, and it is used as it is.</summary>
    public bool IsNamed { get; init; }

    /// <summary>The interpreter of a virtual environment.</summary>
    public static string PathIn(string environment) =>
        OperatingSystem.IsWindows() ? Path.Combine(environment, "Scripts", "python.exe") : Path.Combine(environment, "bin", "python");

    /// <summary>
    /// The one that <c>LocalPython</c> names; else one of the target's version; else the newest that PyFlink installs on.
    /// </summary>
    public static async Task<LocalPython> FindAsync(BuildContext context, Target target, CancellationToken cancellation)
    {
        var needs = EngineNeeds.Of(target);
        var setting = context.Project["LocalPython"];
        var (oldest, newest) = (needs.Pythons.Min(), needs.Pythons.Max());
        var found = new List<LocalPython>();
        var minors = Enumerable.Range(oldest, newest - oldest + 1).Reverse().Prepend(target.PythonVersion.Minor).Distinct().ToList();
        foreach (var candidate in setting.Text is null ? Candidates(context, minors) : [[Named(context, setting)]])
        {
            if (await DescribeAsync(new(context.Machine, candidate[0], candidate[1..]), cancellation) is not { } python)
            {
                continue;
            }

            if (python.Version.Minor == target.PythonVersion.Minor || (setting.Text is not null && needs.IsServedBy(python)))
            {
                return python;
            }

            found.Add(python);
        }

        var wanted = target.PythonVersion.ToString(2);
        var others = Spelling.List(found.DistinctBy(python => python.Version).Select(python => $"{python.Version} ({python.Executable})"));
        var lack = found is not [] ? $"only {others} was found"
            : setting.Text is null ? "there is none on the PATH"
            : $"'{setting.Text}' is no Python 3";
        var best = found.Where(python => python.Version.Minor >= oldest && python.Version.Minor <= newest).MaxBy(python => python.Version)
            ?? throw Problems.UnsuitablePython.Exception(setting.Text is null ? null : setting.Location,
                $"{needs.Name} needs Python 3.{oldest} to 3.{newest}, and {lack}.",
                $"Install Python {wanted}, as the service has (`uv python install {wanted}` does it), or name one with LocalPython.");
        context.Log.Report(Problems.EnvironmentDiffers.At(null,
            $"The job runs here on Python {best.Version}, and on the service on {wanted}.",
            $"Install Python {wanted} to run what the service runs."));
        return best;
    }

    /// <summary>
    /// Null for a program that is no working Python 3, such as the stub that Windows has, or a version manager's idle shim.
    /// </summary>
    public static async Task<LocalPython?> DescribeAsync(ChildProcess program, CancellationToken cancellation)
    {
        // A script in a folder of its own finds no module of the user's in place of the standard library's.
        using var scratch = new ScratchFolder();
        await File.WriteAllTextAsync(scratch["describe_python.py"], DataTable.ReadText("describe_python.py"), cancellation);
        try
        {
            var probe = program with { Arguments = [.. program.Arguments, scratch["describe_python.py"]], Variables = CleanVariables };
            var result = await probe.RunAsync(cancellation);
            var facts = JsonNode.Parse(result.Output.Trim().Split('\n')[^1]);
            Version? Number(string name) => Version.TryParse(facts.Text(name), out var number) ? number : null;

            return facts.Text("executable") is { Length: > 0 } executable && Number("version") is { Major: 3 } version
                ? new(executable, version, facts.Text("machine") ?? "", Number("glibc"), facts.Text("pyflink"))
                {
                    SparkHome = facts.Text("pyspark"),
                    HasPytest = facts.Text("pytest") is not null,
                }
                : null;
        }
        catch (Exception exception) when (exception is JsonException or DiagnosticException)
        {
            return null;
        }
    }

    public ChildProcess Command(Machine machine, params IEnumerable<string> arguments) =>
        new(machine, Executable, [.. arguments]) { Variables = CleanVariables };

    private static string Named(BuildContext context, Setting setting)
    {
        var path = context.Project.FullPath(setting.Text!);
        return (Directory.Exists(path) ? InEnvironment(path) : File.Exists(path) ? path : context.Machine.FindProgram(setting.Text!))
            ?? throw setting.Invalid("Name a Python interpreter, or the folder of a virtual environment.");
    }

    /// <param name="minors">The best first.</param>
    private static IEnumerable<string[]> Candidates(BuildContext context, List<int> minors)
    {
        string[] names = [$"python3.{minors[0]}", "python3", "python", .. minors.Skip(1).Select(minor => $"python3.{minor}")];
        var programs = names.Select(name => context.Machine.FindProgram(name)).Append(InEnvironment(context.Project.FullPath(".venv")));
        var launcher = OperatingSystem.IsWindows() ? context.Machine.FindProgram("py") : null;
        return programs.OfType<string>().Select(program => new[] { program })
            .Concat(launcher is null ? [] : minors.Select(minor => new[] { launcher, $"-3.{minor}" }));
    }

    /// <summary>Conda on Windows keeps the interpreter at the top.</summary>
    private static string? InEnvironment(string folder) => Array.Find([PathIn(folder), Path.Combine(folder, "python.exe")], File.Exists);
}
