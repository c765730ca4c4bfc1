using System.Text;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Python.Inputs;

namespace PyFlink.Core.Resolution.Python.Indexes;

/// <summary>This machine's pip configuration: its files, and variables that beat them.</summary>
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

        string[] Words(string key)
        {
            var value = machine.Variable("PIP_" + key.ToUpperInvariant().Replace('-', '_'))
                ?? values.GetValueOrDefault("install." + key)
                ?? values.GetValueOrDefault("global." + key);
            return value?.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) ?? [];
        }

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

    /// <summary>The system's, user's, virtual environment's and named ones. Later wins.</summary>
    private static IEnumerable<string> Files(Machine machine)
    {
        var named = machine.Variable("PIP_CONFIG_FILE");
        if (named?.ToLowerInvariant() is "/dev/null" or "nul")
        {
            return [];
        }

        var userFolders = Disk.FileExists(named) ? [] : UserFolders(machine);
        string?[] folders =
        [
            .. SystemFolders(machine),
            .. userFolders,
            machine.Variable("VIRTUAL_ENV"),
        ];
        var name = OperatingSystem.IsWindows() ? "pip.ini" : "pip.conf";
        var files = folders.OfType<string>().Select(folder => Path.Combine(folder, name));
        return named is null ? files : files.Append(named);
    }

    private static string?[] SystemFolders(Machine machine)
    {
        if (OperatingSystem.IsWindows())
        {
            return [PipIn(machine.Variable("ProgramData"))];
        }

        var shared = (machine.Variable("XDG_CONFIG_DIRS") ?? "/etc/xdg").Split(':');
        return OperatingSystem.IsMacOS()
            ? ["/Library/Application Support/pip"]
            : [.. shared.Select(PipIn), "/etc"];
    }

    private static string?[] UserFolders(Machine machine)
    {
        var home = machine.Home;
        if (OperatingSystem.IsWindows())
        {
            return [PipIn(home), PipIn(machine.Variable("APPDATA"))];
        }

        var configuration = machine.Variable("XDG_CONFIG_HOME") ?? Path.Combine(home, ".config");
        var onMacOS = Path.Combine(home, "Library/Application Support");
        return [Path.Combine(home, ".pip"), PipIn(configuration), PipIn(onMacOS)];
    }

    private static string? PipIn(string? folder) =>
        folder is null ? null : Path.Combine(folder, "pip");

    /// <summary>As in configparser, a line indented beyond its key continues the value.</summary>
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
            var text = line.Trim();
            var indent = line.Length - line.TrimStart().Length;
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
                section = header;
                keyIndent = int.MaxValue;
            }
            else if (text.AsSpan().ContainsAny('=', ':'))
            {
                var parts = text.Split(['=', ':'], 2, StringSplitOptions.TrimEntries);
                key = $"{section}.{parts[0].TrimStart('-').Replace('_', '-').ToLowerInvariant()}";
                keyIndent = indent;
                values[key] = parts[1];
            }
        }
    }
}
