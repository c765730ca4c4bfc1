using System.Globalization;
using System.Runtime.InteropServices;

namespace PyFlink.Core.Engines.Local.Toolchain;

/// <summary>The system and processor that fetched programs must run on.</summary>
/// <param name="System">As Adoptium spells it: linux, alpine-linux (musl), mac or windows.</param>
/// <param name="Processor">As Adoptium spells it, such as x64 or aarch64.</param>
internal sealed record HostPlatform(string System, string Processor)
{
    private const int LastResort = 1000;

    public static HostPlatform Current => new(CurrentSystem(), CurrentProcessor());

    /// <summary>A program's file name on this machine.</summary>
    public static string Program(string name) => OperatingSystem.IsWindows() ? name + ".exe" : name;

    /// <summary>How well a wheel's platform tag suits: lower is better, and null is not.</summary>
    public int? Rank(string tag)
    {
        var ending = "_" + WheelProcessor();
        if (!tag.EndsWith(ending, StringComparison.Ordinal))
        {
            return tag == "any" ? LastResort : null;
        }

        // The glibc here is not known, so the wheel that asks for the oldest is taken.
        return (System, tag[..^ending.Length].Split('_')) switch
        {
            ("windows", ["win"]) or ("mac", ["macosx", ..]) => 0,
            ("alpine-linux", ["musllinux", ..]) => 0,
            ("linux", ["manylinux2014"]) => 17,
            ("linux", ["manylinux", "2", var digits])
                when int.TryParse(digits, CultureInfo.InvariantCulture, out var glibc) => glibc,
            ("linux" or "alpine-linux", ["linux"]) => LastResort,
            _ => null,
        };
    }

    public override string ToString() => $"{System}-{Processor}";

    private static string CurrentSystem()
    {
        if (!OperatingSystem.IsLinux())
        {
            return OperatingSystem.IsWindows() ? "windows" : "mac";
        }

        // Alpine's own build of .NET goes by the distribution's name.
        var parts = RuntimeInformation.RuntimeIdentifier.Split('-', '.');
        return parts.Contains("musl") || parts.Contains("alpine") ? "alpine-linux" : "linux";
    }

    private static string CurrentProcessor() =>
        RuntimeInformation.OSArchitecture switch
        {
            Architecture.Arm64 => "aarch64",
            var other => other.ToString().ToLowerInvariant(),
        };

    private string WheelProcessor() =>
        (System, Processor) switch
        {
            ("windows", "x64") => "amd64",
            ("windows" or "mac", "aarch64") => "arm64",
            (_, "x64") => "x86_64",
            _ => Processor,
        };
}
