using PyFlink.Core.Engines.Local.Toolchain;

namespace PyFlink.Core.Engines.Local;

/// <summary>Leads the engines' own launchers to the Python and the Java that were chosen.</summary>
internal static class ProgramSearch
{
    /// <param name="java">Null leaves the search for Java as the user has it.</param>
    /// <returns>PATH and JAVA_HOME.</returns>
    public static Dictionary<string, string?> Variables(
        Machine machine,
        LocalPython python,
        LocalJava? java
    )
    {
        string?[] folders =
        [
            Path.GetDirectoryName(java?.Executable),
            Path.GetDirectoryName(python.Executable),
            machine.Variable("PATH"),
        ];
        return new()
        {
            ["PATH"] = string.Join(Path.PathSeparator, folders.OfType<string>()),
            ["JAVA_HOME"] = java?.Home ?? machine.Variable("JAVA_HOME"),
        };
    }
}
