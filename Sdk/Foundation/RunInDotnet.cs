using System;
using System.Diagnostics;
using System.IO;
using System.Linq;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

/// <summary>
/// Runs one target of a project under <c>dotnet msbuild</c>, with this build's global properties.
/// ToolTask turns the child's errors and warnings into this build's, and stops the child when the
/// build is cancelled. It must compile for .NET Standard 2.0.
/// </summary>
public sealed class RunInDotnet : ToolTask
{
    private const string Route = "FlinkBuildOutOfProcess";

    [Required]
    public string Project { get; set; }

    [Required]
    public string Target { get; set; }

    protected override string ToolName =>
        Path.DirectorySeparatorChar == '\\' ? "dotnet.exe" : "dotnet";

    protected override Encoding StandardOutputEncoding => Encoding.UTF8;

    protected override MessageImportance StandardOutputLoggingImportance => MessageImportance.High;

    protected override string GenerateFullPathToTool()
    {
        var host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH");
        return File.Exists(host) ? host : ToolName;
    }

    // The project's global.json then chooses the .NET SDK.
    protected override string GetWorkingDirectory() => Path.GetDirectoryName(Project);

    // A node that stayed behind would hold the output open. What Directory.Build.rsp says is among
    // the global properties already.
    protected override string GenerateCommandLineCommands() =>
        $"msbuild \"./{Path.GetFileName(Project)}\" -target:{Target} -nologo -nodeReuse:false "
        + "-noAutoResponse -terminalLogger:off"
        + " -verbosity:minimal "
        + "-consoleLoggerParameters:NoSummary;ShowProjectFile=false;DisableConsoleColor;ForceNoAlign";

    // In a file, since a solution's properties outgrow a command line.
    protected override string GenerateResponseFileCommands() =>
        string.Concat(
            ((IBuildEngine6)BuildEngine)
                .GetGlobalProperties()
                .Where(property => !property.Key.Equals(Route, StringComparison.OrdinalIgnoreCase))
                .Select(property => $"-property:{property.Key}=\"{Escape(property.Value)}\"\n")
        ) + $"-property:{Route}=false\n";

    protected override ProcessStartInfo GetProcessStartInfo(
        string pathToTool,
        string commandLineCommands,
        string responseFileSwitch
    )
    {
        var start = base.GetProcessStartInfo(pathToTool, commandLineCommands, responseFileSwitch);
        start.Environment["DOTNET_CLI_FORCE_UTF8_ENCODING"] = "true";

        // These would send the child to this MSBuild's own files.
        foreach (
            var name in new[] { "MSBUILD_EXE_PATH", "MSBuildExtensionsPath", "MSBuildSDKsPath" }
        )
        {
            start.Environment.Remove(name);
        }

        return start;
    }

    /// <summary>
    /// The values come with MSBuild's %XX escapes. A response file also gives a meaning to quotes,
    /// backslashes, line ends and %NAME%, and blanks around a value would be lost.
    /// </summary>
    private static string Escape(string value) =>
        Regex.Replace(value, @"%(?![0-9A-Fa-f]{2})|[""\\\x00-\x20]", match =>
            $"%{(int)match.Value[0]:X2}"
        );
}
