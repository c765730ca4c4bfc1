using System.Text.RegularExpressions;

namespace PyFlink.Core.Frontends.Import.Folders;

/// <summary>Reads plain dependency lines. A Gradle build is a program, and is not run.</summary>
internal static partial class GradleReader
{
    public static readonly string[] FileNames = ["build.gradle", "build.gradle.kts"];

    public static void Read(Survey survey, string file, Evidence evidence, DiagnosticLog log)
    {
        var variables = new Dictionary<string, string>();
        var sources = Survey.Above(file).Reverse().Select(folder => folder + "gradle.properties");
        foreach (var source in sources.Where(survey.Files.Contains).Append(file))
        {
            foreach (Match assignment in Assignment().Matches(survey.Text(source)))
            {
                variables[assignment.Groups[1].Value] = assignment.Groups[2].Value;
            }
        }

        string Value(Match use) => variables.GetValueOrDefault(use.Groups[1].Value, use.Value);
        var matches = Dependency().Matches(survey.Text(file));
        foreach (var line in matches.Where(match => match.Groups["use"].Success))
        {
            var location = survey.Locate(file, line.Index);
            var parts = Coordinates().Match(Variable().Replace(line.Groups["rest"].Value, Value));
            if (parts.Success)
            {
                string Part(int number) => parts.Groups[number].Value;
                var jar = new FoundJar(new(Part(1), Part(2), Part(3), "jar", Part(4)));
                evidence.Jars.Add(new(jar, file, location));
            }
            else
            {
                var cause = "Not carried over: a dependency that is not plain coordinates.";
                log.Report(Problems.NotImported.At(location, cause, "Add a MavenReference."));
            }
        }

        if (Version.TryParse(variables.GetValueOrDefault("flinkVersion"), out var flink))
        {
            var location = new Location(survey.FullPath(file));
            evidence.Versions.Add(new(new(flink.Major, flink.Minor), file, location));
        }

        var java = Survey.FolderOf(file) + "src/main/java/";
        if (survey.Files.Any(each => Survey.IsIn(each, java)))
        {
            var cause = "Not carried over: the Java sources of this build.";
            var fix = "If a job calls them, add a JavaSource.";
            log.Report(Problems.NotImported.At(new(survey.FullPath(file)), cause, fix));
        }

        foreach (Match rule in OtherSetting().Matches(survey.Text(file)))
        {
            var cause = $"Not carried over: Gradle's '{rule.Groups[1].Value}'.";
            var fix = "If the jar needs it, write a MavenRepository, a Relocation or Exclusions.";
            log.Report(Problems.NotImported.At(survey.Locate(file, rule.Index), cause, fix));
        }
    }

    [GeneratedRegex("""\b(\w+)(?:: String)?[ \t]*=[ \t]*["']?([\w.-]+)""")]
    private static partial Regex Assignment();

    [GeneratedRegex(@"\$\{?(?:\w+\.)*(\w+)\}?")]
    private static partial Regex Variable();

    /// <summary>Comments match too, so that what is inside them does not.</summary>
    [GeneratedRegex(
        @"(?<!\S)(?://.*|/\*[\s\S]*?\*/)|(?<![^\s{])(?<use>implementation|api|compile"
            + @"|runtimeOnly|flinkShadowJar)(?<rest>[ \t]*[('""].*|[ \t]+\w.*)"
    )]
    private static partial Regex Dependency();

    /// <summary>As one string, or as group, name and version.</summary>
    [GeneratedRegex(
        """^[\s(]*(?:group\s*[:=]\s*)?["']([\w.-]+)(?::|["'],\s*name\s*[:=]\s*["'])([\w.-]+)"""
            + """(?::|["'],\s*version\s*[:=]\s*["'])([\w.-]+)(?::([\w-]+))?["']"""
    )]
    private static partial Regex Coordinates();

    [GeneratedRegex(@"^[ \t]*(maven|relocate|exclude)\b", RegexOptions.Multiline)]
    private static partial Regex OtherSetting();
}
