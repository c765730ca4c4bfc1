using System.Text;

namespace PyFlink.Core.Foundation.Downloads;

/// <summary>
/// The user's .netrc. Its <c>default</c> entry is ignored: any POM could name a host, and would be
/// sent that password.
/// </summary>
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
        var path = paths.FirstOrDefault(Disk.FileExists);
        var words = new Queue<string>(path is null ? [] : Words(TextFile.Read(path)));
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

    public Credentials? For(Uri url)
    {
        var host = _machines.ContainsKey(url.Authority) ? url.Authority : url.Host;
        if (!_machines.TryGetValue(host, out var entry))
        {
            return null;
        }

        var user = entry.GetValueOrDefault("login") ?? entry.GetValueOrDefault("user", "");
        return Credentials.Basic(url, user, entry.GetValueOrDefault("password", ""));
    }

    private static List<string> Words(string text)
    {
        var words = new List<string>();
        var inMacro = false;
        foreach (var line in TextFile.Lines(text).Select(line => line.Trim()))
        {
            // A macro lasts until an empty line.
            var startsMacro = line.StartsWith("macdef", StringComparison.Ordinal);
            inMacro = startsMacro || (inMacro && line.Length > 0);
            var rest = inMacro || line.StartsWith('#') ? [] : line.AsSpan();
            while (!rest.IsEmpty)
            {
                words.Add(TakeWord(ref rest));
            }
        }

        return words;
    }

    /// <summary>Between quotes, a word may hold blanks, and a backslash escapes.</summary>
    private static string TakeWord(ref ReadOnlySpan<char> line)
    {
        var word = new StringBuilder();
        var isQuoted = line[0] == '"';
        var at = isQuoted ? 1 : 0;
        bool IsEnd(char next) => isQuoted ? next == '"' : char.IsWhiteSpace(next);
        for (; at < line.Length && !IsEnd(line[at]); at++)
        {
            if (isQuoted && line[at] == '\\' && at + 1 < line.Length)
            {
                at++;
            }

            word.Append(line[at]);
        }

        line = line[Math.Min(at + 1, line.Length)..].TrimStart();
        return word.ToString();
    }
}
