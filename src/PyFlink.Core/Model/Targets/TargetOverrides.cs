using System.Globalization;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Model.Targets;

/// <summary>Reads what a project says of its target, beyond the platform's runtime.</summary>
internal static class TargetOverrides
{
    /// <summary>
    /// Some packages shun the first releases of a Python, so 3.9 stands for 3.9.10.
    /// </summary>
    private const int MaturePatch = 10;

    public static Target Apply(Target usual, Func<Property, Setting> read) =>
        usual with
        {
            PythonVersion = ReadPython(read(TargetProperties.PythonVersion), usual.PythonVersion),
            JavaFullVersion = ReadJava(read(TargetProperties.JavaVersion), usual.JavaFullVersion),
            GlibcVersion = ReadGlibc(read(TargetProperties.GlibcVersion), usual.GlibcVersion),
            Architecture = ReadArchitecture(read(TargetProperties.TargetArchitecture)),
        };

    /// <summary>8 for 1.8.0_321, and 17 for 17.0.15. Null for what is no version of Java.</summary>
    public static int? FeatureRelease(string version)
    {
        var modern = version.StartsWith("1.", StringComparison.Ordinal) ? version[2..] : version;
        var isNumber = int.TryParse(
            modern.Split('.')[0],
            NumberStyles.None,
            CultureInfo.InvariantCulture,
            out var release
        );
        return isNumber && release is >= 8 and < 100 ? release : null;
    }

    private static Version ReadPython(Setting setting, Version usual)
    {
        if (setting.Text is null)
        {
            return usual;
        }

        if (
            !Version.TryParse(setting.Text, out var version)
            || version is not { Major: 3, Minor: >= 6 and < 100, Revision: < 0 }
        )
        {
            throw setting.Invalid("Write a version from 3.6 on, such as 3.11 or 3.11.7.");
        }

        if (version.Build >= 0)
        {
            return version;
        }

        return version.Minor == usual.Minor ? usual : new(3, version.Minor, MaturePatch);
    }

    private static string ReadJava(Setting setting, string usual)
    {
        if (setting.Text is null)
        {
            return usual;
        }

        return FeatureRelease(setting.Text) switch
        {
            null => throw setting.Invalid("Write a version from 8 on, such as 11 or 17."),
            _ when setting.Text.Count('.') >= 2 => setting.Text,
            var release when release == FeatureRelease(usual) => usual,
            8 => "1.8.0",
            var release => FormattableString.Invariant($"{release}.0.0"),
        };
    }

    private static Version ReadGlibc(Setting setting, Version usual)
    {
        if (setting.Text is null)
        {
            return usual;
        }

        _ = Version.TryParse(setting.Text.Replace('_', '.'), out var version);
        return version is { Major: 2, Minor: >= 5 and < 100 }
            ? new(2, version.Minor)
            : throw setting.Invalid("Write a version such as 2.17 or 2.28.");
    }

    private static Processor ReadArchitecture(Setting setting) =>
        setting.Text?.ToLowerInvariant() switch
        {
            null or "x86_64" or "x86-64" or "amd64" or "x64" => Processor.X86_64,
            "aarch64" or "arm64" => Processor.Aarch64,
            _ => throw setting.Invalid("Write x86_64 or aarch64."),
        };
}
