using System.Text;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Python.Inputs;

namespace PyFlink.Core.Resolution.Python.Indexes;

/// <summary>Where this machine's pip gets packages: its configuration files, and the <c>PIP_</c> variables that beat them.</summary>
internal static class PipConfiguration
{
    /// <param name="folder">What relative paths start from.</param>
    public static PipOptions Read(Machine machine, string folder)
    {
        var values = new Dictionary<string, string>();
        foreach (var file in Files(machine).Where(Disk.FileExists))
        {
            ReadIni(file, values);
        }

        string[] Words(string key) =>
            (
                machine.Variable("PIP_" + key.ToUpperInvariant().Replace('-', '_'))
                ?? values.GetValueOrDefault("install." + key)
                ?? values.GetValueOrDefault("global." + key)
                ?? ""
            ).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        IEnumerable<Uri> Addresses(string key) =>
            Words(key)
                .Select(word => Address.Parse(machine.ExpandHome(word), folder))
                .OfType<Uri>();

        var options = new PipOptions
        {
            Index = Addresses("index-url").FirstOrDefault(),
            NoIndex =
                Words("no-index") is [var flag]
                && flag.ToLowerInvariant() is "1" or "true" or "yes" or "on" or "y" or "t",
        };
        options.ExtraIndexes.AddRange(Addresses("extra-index-url"));
        options.FindLinks.AddRange(Addresses("find-links"));
        options.TrustedHosts.AddRange(Words("trusted-host"));
        return options;
    }

    /// <summary>The whole machine's, the user's, the virtual environment's and the named one: each beats those before it.</summary>
    private static IEnumerable<string> Files(Machine machine)
    {
        var named = machine.Variable("PIP_CONFIG_FILE");
        if (named?.ToLowerInvariant() is "/dev/null" or "nul")
        {
            return [];
        }

        var name = OperatingSystem.IsWindows() ? "pip.ini" : "pip.conf";
        string? In(string? folder, string below = "") =>
            folder is null ? null : Path.Combine(folder, below, name);
        string?[] shared =
            OperatingSystem.IsWindows() ? [In(machine.Variable("ProgramData"), "pip")]
            : OperatingSystem.IsMacOS() ? [In("/Library/Application Support/pip")]
            :
            [
                .. (machine.Variable("XDG_CONFIG_DIRS") ?? "/etc/xdg")
                    .Split(':')
                    .Select(folder => In(folder, "pip")),
                In("/etc"),
            ];
        var configuration = machine.Variable("XDG_CONFIG_HOME")
            ?? Path.Combine(machine.Home, ".config");
        string?[] own = OperatingSystem.IsWindows()
            ? [In(machine.Home, "pip"), In(machine.Variable("APPDATA"), "pip")]
            :
            [
                In(machine.Home, ".pip"),
                In(configuration, "pip"),
                In(machine.Home, "Library/Application Support/pip"),
            ];
        string?[] all =
        [
            .. shared,
            .. Disk.FileExists(named) ? [] : own,
            In(machine.Variable("VIRTUAL_ENV")),
            named,
        ];
        return all.OfType<string>();
    }

    /// <summary>Python's configparser: a line indented further than its key continues the value.</summary>
    private static void ReadIni(string path, Dictionary<string, string> values)
    {
        byte[] bytes;
        try
        {
            bytes = TextFile.ReadBytes(path);
        }
        catch (UnauthorizedAccessException)
        {
            // pip also passes over a file that it may not read.
            return;
        }

        var (section, key, keyIndent) = ("", "", int.MaxValue);
        foreach (var line in TextFile.Lines(TextFile.Decode(bytes, path, Encoding.UTF8)))
        {
            var (text, indent) = (line.Trim(), line.Length - line.TrimStart().Length);
            if (text is [] or ['#' or ';', ..])
            {
                continue;
            }

            if (indent > keyIndent)
            {
                values[key] += "\n" + text;
            }
            else if (text is ['[', .. var header, ']'])
            {
                (section, keyIndent) = (header, int.MaxValue);
            }
            else if (
                text.Split(['=', ':'], 2, StringSplitOptions.TrimEntries) is [var name, var value]
            )
            {
                (key, keyIndent) = (
                    $"{section}.{name.TrimStart('-').Replace('_', '-').ToLowerInvariant()}",
                    indent
                );
                values[key] = value;
            }
        }
    }
}
