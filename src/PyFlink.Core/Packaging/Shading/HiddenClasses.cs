using PyFlink.Core.Formats.Jvm;

namespace PyFlink.Core.Packaging.Shading;

/// <summary>Reports the classes of which the fat jar keeps one of several different copies.</summary>
internal static class HiddenClasses
{
    private const int ListedJars = 3;
    private const int ListedPatterns = 6;

    /// <summary>A report for each jar that hides others. Messages about the same hidden jars are joined: an SDK has dozens.</summary>
    public static void Report(JarPlan plan, DiagnosticLog log)
    {
        var unchosen = new List<List<PlacedEntry>>();
        var differing = plan.Hidden.Where(entry => Differs(entry, plan.WinnerOver(entry)));
        foreach (var hidden in differing.GroupBy(entry => plan.WinnerOver(entry).Jar.Input))
        {
            if (
                hidden.FirstOrDefault(entry => AreBothChosen(hidden.Key, entry.Jar.Input)) is
                { } chosen
            )
            {
                log.Report(Describe(Problems.NamedJarsClash, plan, [.. hidden], chosen.Jar));
            }
            else
            {
                unchosen.Add([.. hidden]);
            }
        }

        foreach (
            var alike in unchosen.GroupBy(hidden =>
                string.Join('\n', hidden.Select(entry => entry.Jar.Input.Path).Distinct())
            )
        )
        {
            log.Report(
                Describe(
                    Problems.JarHidesClasses,
                    plan,
                    [.. alike.SelectMany(hidden => hidden)],
                    alike.First()[0].Jar
                )
            );
        }
    }

    /// <summary>A JavaSource may be there to replace a class, and the artifacts that connectors bring belong together.</summary>
    private static bool AreBothChosen(ShadeInput hider, ShadeInput loser) =>
        hider.IsNamed
        && loser.IsNamed
        && !hider.IsCompiled
        && !(hider.IsImplicit && loser.IsImplicit);

    /// <param name="loser">The hidden jar that the example and the fix are about.</param>
    private static Diagnostic Describe(
        Problem problem,
        JarPlan plan,
        List<PlacedEntry> hidden,
        InputJar loser
    )
    {
        var hiders = hidden
            .Select(entry => plan.WinnerOver(entry).Jar.Input.Name)
            .Distinct()
            .ToList();
        var lost = hidden.FindAll(entry => entry.Jar.Index == loser.Index);
        var losers = lost.Concat(hidden.Where(entry => entry.Jar.Index != loser.Index))
            .GroupBy(entry => entry.Jar.Input.Path)
            .Select(jar => $"{Classes(jar.Count())} of {jar.First().Jar.Input.Name}")
            .ToList();
        return problem.At(
            problem.Severity == Severity.Warning ? loser.Input.Location : null,
            $"Different copies in {ShortList(hiders)} come first on the class path, and hide {ShortList(losers)}, "
                + $"such as {ClassFile.NameOfEntry(lost.MinBy(entry => entry.Name, StringComparer.Ordinal)!.Name)}.",
            Settlement(problem, plan, loser, lost)
        );
    }

    private static string ShortList(List<string> jars) =>
        Wording.List(
            jars.Count > ListedJars + 1
                ?
                [
                    .. jars[..ListedJars],
                    FormattableString.Invariant($"{jars.Count - ListedJars} more jars"),
                ]
                : jars
        );

    private static bool Differs(PlacedEntry hidden, PlacedEntry winner) =>
        ClassFile.IsClassEntry(hidden.Name)
        && hidden.Jar.Index != winner.Jar.Index
        && !hidden.Entry.HasSameContent(winner.Entry)
        && !hidden.Name.EndsWith("/package-info.class", StringComparison.Ordinal);

    private static string Classes(int count) =>
        FormattableString.Invariant($"{count} {(count == 1 ? "class" : "classes")}");

    private static string Settlement(
        Problem problem,
        JarPlan plan,
        InputJar loser,
        List<PlacedEntry> hidden
    )
    {
        var input = loser.Input;
        var leaveOut = input.IsResolved
            ? $"set <ExcludeArtifacts>$(ExcludeArtifacts);{input.Selector}</ExcludeArtifacts>"
            : $"remove the JarReference {input.Name}";
        var ownClasses = plan.Copied[loser.Index]
            .Count(entry => ClassFile.IsClassEntry(entry.Name));
        if (ownClasses == 0)
        {
            return $"If that is the copy you want, {leaveOut}.";
        }

        var kept = plan.Copied[loser.Index]
            .Concat(
                plan.Merged.Values.SelectMany(parts => parts)
                    .Where(part => part.Jar.Index == loser.Index)
            );
        var foldersInUse = kept.SelectMany(entry => FoldersAbove(entry.Entry.Name)).ToHashSet();
        var patterns = hidden
            .Select(entry => entry.Entry.Name)
            .Select(name =>
                FoldersAbove(name).FirstOrDefault(each => !foldersInUse.Contains(each))
                    is { } folder
                    ? folder + "**"
                    : name
            )
            .Distinct()
            .ToList();
        var filter =
            $"""<JarFilter Include="duplicates" Artifacts="{input.Selector}" Excludes="{string.Join(';', patterns)}" />""";
        return patterns.Count <= ListedPatterns
            ? $"If that is the copy you want, add {filter}."
            : $"If you do not need its other {Classes(ownClasses)}, {leaveOut}. Otherwise choose releases that agree, "
                + $"or add {problem.Code} to NoWarn if these work together.";
    }

    /// <summary>Outermost first.</summary>
    private static IEnumerable<string> FoldersAbove(string name)
    {
        for (var slash = name.IndexOf('/'); slash >= 0; slash = name.IndexOf('/', slash + 1))
        {
            yield return name[..(slash + 1)];
        }
    }
}
