using System.Text;
using System.Text.RegularExpressions;
using PyFlink.Core.Resolution.Maven;

namespace PyFlink.Core.Frontends.Import.Folders;

/// <summary>
/// Reads Dockerfiles, compose files, Makefiles and scripts. All hold shell commands, so they are
/// searched alike, once comments are gone and variables are written out.
/// </summary>
internal static partial class CommandReader
{
    /// <summary>Stands for a line break inside a command.</summary>
    private const char Continuation = '\v';

    private const int MaximumValueLength = 500;

    public static readonly string[] FileNames = DataTable.Words(
        "*dockerfile* containerfile makefile justfile *.mk *.sh *.bash *.bat *.cmd *.ps1 "
            + "*.yml *.yaml *.tf"
    );

    public static void Read(Survey survey, string file, Evidence evidence, DiagnosticLog log)
    {
        var text = Expand(survey.Text(file));
        Clue<T> Found<T>(T value, Capture at)
        {
            var line = text.AsSpan(0, at.Index).CountAny('\n', Continuation) + 1;
            return new(value, file, new(survey.FullPath(file), line));
        }

        foreach (Match start in Start().Matches(text))
        {
            var module = start.Groups["module"].Value.Replace('.', '/');
            string[] paths = module is ""
                ? [start.Groups["path"].Value]
                : [module + ".py", module + "/__main__.py"];
            evidence.Starts.AddRange(paths.Select(path => Found(path, start)));
        }

        foreach (Match version in FlinkVersion().Matches(text))
        {
            evidence.Versions.Add(Found(new Version(version.Groups[1].Value), version));
        }

        foreach (Match install in PipInstall().Matches(text))
        {
            var words = install.Groups[1].Value.Split().Select(word => word.Trim('"', '\''));
            evidence.Packages.AddRange(words.Select(word => Found(word, install)));
        }

        // An image that never mentions Flink is a broker's or a database's, and so are its jars.
        var isScript = Path.GetExtension(file) == ".sh" || Path.GetFileName(file) == "Makefile";
        if (!isScript && !(file + text).Contains("flink", StringComparison.OrdinalIgnoreCase))
        {
            return;
        }

        foreach (Match get in MavenGet().Matches(text))
        {
            var parts = get.Groups[1].Value.Split(':');
            evidence.Jars.Add(Found(new FoundJar(new(parts[0], parts[1], parts[2])), get));
        }

        foreach (Match url in JarUrl().Matches(text))
        {
            var jar = Found(JarAt(url.Value), url);
            if (url.Value.AsSpan().ContainsAny("${%"))
            {
                var cause = "Not carried over: a jar whose address is computed.";
                log.Report(Problems.NotImported.At(jar.Location, cause, "Add a MavenReference."));
            }
            else
            {
                evidence.Jars.Add(jar);
            }
        }
    }

    /// <summary>A Maven repository has it at group/artifact/version/artifact-version.jar.</summary>
    private static FoundJar JarAt(string url)
    {
        var match = MavenPath().Match(url);
        if (!match.Success)
        {
            return new(JarReader.Named(url.Split('/')[^1]));
        }

        string Part(string name) => match.Groups[name].Value;
        var group = Part("group").Replace('/', '.');
        var isCentral = Part("root") is "maven2" or "filepath=";
        return new(new Artifact(group, Part("id"), Part("version"), "jar", Part("classifier")))
        {
            Repository = isCentral ? null : $"{Part("scheme")}{Part("host")}{Part("root")}",
        };
    }

    private static string Expand(string text)
    {
        var variables = new Dictionary<string, string>();
        string Value(Match use)
        {
            var fallback = use.Groups["default"].Success ? use.Groups["default"].Value : use.Value;
            return variables.GetValueOrDefault(use.Groups["name"].Value, fallback);
        }

        var expanded = new StringBuilder();
        foreach (var written in text.Split('\n'))
        {
            var code = Comment().Replace(written, "").TrimEnd();
            foreach (Match assignment in Assignment().Matches(code))
            {
                var value = Variable().Replace(assignment.Groups["value"].Value, Value);
                if (value.Length <= MaximumValueLength)
                {
                    variables[assignment.Groups["name"].Value] = value;
                }
            }

            var line = Variable().Replace(code, Value);
            expanded.Append(line.TrimEnd('\\')).Append(line.EndsWith('\\') ? Continuation : '\n');
        }

        return expanded.ToString();
    }

    [GeneratedRegex(@"(?:^|\s)#.*")]
    private static partial Regex Comment();

    [GeneratedRegex(
        """(?:^\s*ENV\s+(?<name>\w+)\s+|(?:^|\s)(?<name>\w+)(?:=|\s*[:?]=\s*|\s+=\s+))"""
            + """["']?(?<value>[^\s"';]+)"""
    )]
    private static partial Regex Assignment();

    [GeneratedRegex(
        @"\$(?:\{(?<name>\w+)(?::?-(?<default>[^}]*))?\}|\((?<name>\w+)\)|(?<name>\w+))"
    )]
    private static partial Regex Variable();

    /// <summary>By Flink's options or Python, in a command or a list, or by a run option.</summary>
    [GeneratedRegex(
        """(?:-py|\bpython[\d.]*(?: -u)?)["',:=\s-]{1,40}(?<path>[^\s"',]+\.py)\b"""
            + """|(?:-pym|--pyModule|\bpython[\d.]*["',\s]+-m)["',=\s-]{1,40}(?<module>[\w.]+)"""
    )]
    private static partial Regex Start();

    /// <summary>An image, a pin or a distribution.</summary>
    [GeneratedRegex(
        @"(?:(?<!\w:[\w.-]{0,99})flink:|apache[-_]flink[=~]=|/flink-)([12]\.[0-9]{1,2})\b"
    )]
    private static partial Regex FlinkVersion();

    [GeneratedRegex(@"\bpip[\d.]*\s+install\b([^\n;&|]*)")]
    private static partial Regex PipInstall();

    [GeneratedRegex("""-Dartifact=["']?([\w.-]+:[\w.-]+:[\w.-]+)""")]
    private static partial Regex MavenGet();

    [GeneratedRegex("""https?://[^\s"']{1,500}\.jar(?![\w.])""")]
    private static partial Regex JarUrl();

    [GeneratedRegex(
        @"^(?<scheme>https?://)(?:[^/]*@)?(?<host>.*?[/?])"
            + @"(?<root>maven2?|filepath=|(?:repository|repositories|artifactory)/[^/]+)/*"
            + @"(?<=[/=])(?<group>[\w/-]+)/(?<id>[\w.-]+)/(?<version>[\w.-]+)/"
            + @"\k<id>-\k<version>(?:-(?<classifier>[\w-]+))?\.jar$"
    )]
    private static partial Regex MavenPath();
}
