using System.Text;

namespace PyFlink.Core.Foundation.Downloads;

/// <summary>The user's .netrc. Its <c>default</c> entry is ignored: any POM could name a host, and would be sent that password.</summary>
internal sealed class Netrc
{
    private readonly Dictionary<string, Dictionary<string, string>> _machines = new(
        StringComparer.OrdinalIgnoreCase
    );

    public Netrc(Machine machine)
    {
        string[] paths = machine.Variable("NETRC") is { } named
            ? [named]
            : [Path.Combine(machine.Home, ".netrc"), Path.Combine(machine.Home, "_netrc")];
        var words = new Queue<string>(
            paths.FirstOrDefault(Disk.FileExists) is { } path ? Words(TextFile.Read(path)) : []
        );
        Dictionary<string, string> entry = [];
        while (words.TryDequeue(out var keyword))
        {
            if (keyword is "machine" or "default")
            {
                entry = [];
            }

            if (keyword != "default" && words.TryDequeue(out var value))
            {
                entry[keyword] = value;
                if (keyword == "machine")
                {
                    _machines.TryAdd(value, entry);
                }
            }
        }
    }

    public Credentials? For(Uri url) =>
        (_machines.GetValueOrDefault(url.Authority) ?? _machines.GetValueOrDefault(url.Host))
            is { } entry
            ? Credentials.Basic(
                url,
                entry.GetValueOrDefault("login") ?? entry.GetValueOrDefault("user", ""),
                entry.GetValueOrDefault("password", "")
            )
            : null;

    private static IEnumerable<string> Words(string text)
    {
        var inMacro = false;
        foreach (var line in TextFile.Lines(text).Select(line => line.Trim()))
        {
            inMacro =
                line.Length > 0 && (inMacro || line.StartsWith("macdef", StringComparison.Ordinal));
            foreach (var word in inMacro || line.StartsWith('#') ? [] : Split(line))
            {
                yield return word;
            }
        }
    }

    private static IEnumerable<string> Split(string line)
    {
        for (var at = 0; at < line.Length; at++)
        {
            if (char.IsWhiteSpace(line[at]))
            {
                continue;
            }

            var word = new StringBuilder();
            var quoted = line[at] == '"';
            for (
                at += quoted ? 1 : 0;
                at < line.Length && !(quoted ? line[at] == '"' : char.IsWhiteSpace(line[at]));
                at++
            )
            {
                word.Append(line[quoted && line[at] == '\\' && at + 1 < line.Length ? ++at : at]);
            }

            yield return word.ToString();
        }
    }
}
