using System.Globalization;
using System.Text.RegularExpressions;
using PyFlink.Core.Diagnostics;
using PyFlink.Core.Hosting;
using PyFlink.Core.Projects;
using PyFlink.Core.Runtimes;

namespace PyFlink.Core.Running.Toolchain;

/// <summary>A Java for the engine. One that is too new exits with no word of why, so the version is checked first.</summary>
/// <param name="Release">The feature release, such as 17.</param>
internal sealed partial record LocalJava(string Executable, int Release)
{
    /// <summary>The one under JAVA_HOME if it suits, else the one on the PATH.</summary>
    public static async Task<LocalJava> FindAsync(
        BuildContext context, Target target, Action<string> say, CancellationToken cancellation)
    {
        _ = say;
        var machine = context.Machine;
        var runtime = target.Runtime;

        // The jar may hold classes for the target's Java, so no older one will do.
        var oldest = target.JavaVersion;
        var newest = EngineNeeds.Of(target).Javas[^1];
        var refused = new List<string>();
        foreach (var java in new[] { machine.FindJavaProgram("java"), machine.FindProgram("java") }.OfType<string>().Distinct())
        {
            var result = await new ChildProcess(machine, java, ["-version"]).RunAsync(cancellation);
            var release = FeatureRelease(result.Errors + result.Output);
            if (release >= oldest && release <= newest)
            {
                return new(java, release.Value);
            }

            refused.Add(release is null ? $"'{java}' does not tell its version" : $"'{java}' is Java {release}");
        }

        throw Problems.UnsuitableJava.Exception(null,
            $"{runtime.Name} needs Java {(oldest == newest ? oldest : $"{oldest} to {newest}")}, and "
                + (refused is [] ? "there is none under JAVA_HOME or on the PATH." : Spelling.List(refused) + "."),
            $"Install Java {oldest}, as the service has (Amazon Corretto or Eclipse Temurin), and point JAVA_HOME at it.");
    }

    internal static int? FeatureRelease(string banner) =>
        VersionLine().Match(banner) is { Success: true } match ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) : null;

    [GeneratedRegex("""^\w+ version "(?:1\.)?([0-9]{1,3})""", RegexOptions.Multiline)]
    private static partial Regex VersionLine();
}
