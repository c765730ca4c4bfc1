using PyFlink.Core.Hosting;
using PyFlink.Core.Running.Toolchain;

namespace PyFlink.Core.Running;

/// <summary>Leads the engines' own launchers to the Python and the Java that were chosen.</summary>
internal static class ProgramSearch
{
    /// <param name="java">Null leaves the search for Java as the user has it.</param>
    /// <returns>PATH and JAVA_HOME.</returns>
    public static Dictionary<string, string?> Variables(
        Machine machine, LocalPython python, LocalJava? java)
    {
        var home = java is null ? null : HomeOf(java);
        string?[] folders =
        [
            home is null ? null : Path.Combine(home, "bin"),
            Path.GetDirectoryName(python.Executable),
            machine.Variable("PATH"),
        ];
        return new()
        {
            ["PATH"] = string.Join(Path.PathSeparator, folders.OfType<string>()),
            ["JAVA_HOME"] = java is null ? machine.Variable("JAVA_HOME") : home,
        };
    }

    /// <summary>Null for a shim or the stub of macOS, which only the PATH can name.</summary>
    private static string? HomeOf(LocalJava java)
    {
        var program = FileState.Resolve(java.Executable).FullName;
        var home = Path.GetFullPath(Path.Combine(program, "..", ".."));
        string[] signs = ["release", "lib/jvm.cfg", "lib/rt.jar", "jre"];
        return signs.Any(sign => Path.Exists(Path.Combine(home, sign))) ? home : null;
    }
}
