using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Engines.Local.Toolchain;

/// <summary>An interpreter on this machine, as it describes itself.</summary>
/// <param name="Glibc">Null on Windows, macOS and musl.</param>
/// <param name="EngineHome">The folder of the engine's package, if it has that.</param>
internal sealed record LocalPython(
    string Executable,
    Version Version,
    string Processor,
    Version? Glibc,
    string? EngineHome
)
{
    /// <summary>These would make an interpreter see packages other than its own.</summary>
    public static Dictionary<string, string?> CleanVariables =>
        new()
        {
            ["PYTHONHOME"] = null,
            ["PYTHONPATH"] = null,
            ["PYTHONIOENCODING"] = "utf-8",
        };

    /// <summary>The release that is in <see cref="EngineHome"/>.</summary>
    public string? EngineRelease { get; init; }

    public bool HasPytest { get; init; }

    /// <summary>The user named it with <c>LocalPython</c>, and it is used as it is.</summary>
    public bool IsNamed { get; init; }

    /// <summary>The interpreter of a virtual environment.</summary>
    public static string PathIn(string environment) =>
        OperatingSystem.IsWindows()
            ? Path.Combine(environment, "Scripts", "python.exe")
            : Path.Combine(environment, "bin", "python");

    /// <summary>The interpreter in a folder. On Windows, an installation has it on top.</summary>
    public static string? FindIn(string folder)
    {
        string[] others = ["python.exe", Path.Combine("bin", "python3")];
        var paths = others.Select(name => Path.Combine(folder, name)).Prepend(PathIn(folder));
        return paths.FirstOrDefault(Disk.FileExists);
    }

    /// <summary>The interpreter that a path, a folder or a program's name stands for.</summary>
    public static string? FindNamed(BuildContext context, string name)
    {
        var path = context.Project.FullPath(context.Machine.ExpandHome(name));
        if (Disk.FolderExists(path))
        {
            return FindIn(path);
        }

        return Disk.FileExists(path) ? path : context.Machine.FindProgram(name);
    }

    public ChildProcess Command(Machine machine, params IEnumerable<string> arguments) =>
        new(machine, Executable, [.. arguments]) { Variables = CleanVariables };
}
