using PyFlink.Core.Formats.Jvm;

namespace PyFlink.Core.Packaging.Shading;

/// <summary>Reports the classes of which the fat jar keeps one of several variants.</summary>
internal static class HiddenClasses
{
    private const int ListedJars = 3;
    private const int ListedPatterns = 6;

    /// <summary>One for each hiding jar. Messages about the same jars are joined.</summary>
    public static void Report(JarPlan plan, DiagnosticLog log)
    {
        var unchosen = new List<List<PlacedEntry>>();
        var differing = plan.Hidden.Where(entry => Differs(entry, plan.WinnerOver(entry)));
        foreach (var hidden in differing.GroupBy(entry => plan.WinnerOver(entry).Jar.Input))
        {
            var chosen = hidden.FirstOrDefault(entry => AreBothChosen(hidden.Key, entry.Jar.Input));
            if (chosen is not null)
            {
                log.Report(Describe(Problems.NamedJarsClash, plan, [.. hidden], chosen.Jar));
            }
            else
            {
                unchosen.Add([.. hidden]);
            }
        }

        static string JarsOf(List<PlacedEntry> hidden) =>
            string.Join('\n', hidden.Select(entry => entry.Jar.Input.Path).Distinct());

        foreach (var alike in unchosen.GroupBy(JarsOf))
        {
            var hidden = alike.SelectMany(entries => entries).ToList();
            log.Report(Describe(Problems.JarHidesClasses, plan, hidden, hidden[0].Jar));
        }
    }

    /// <summary>A JavaSource may replace a class, and connectors' jars belong together.</summary>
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
        var hiders = hidden.Select(entry => plan.WinnerOver(entry).Jar.Input.Name).Distinct();
        var lost = hidden.FindAll(entry => entry.Jar.Index == loser.Index);
        var losers = lost.Concat(hidden.Where(entry => entry.Jar.Index != loser.Index))
            .GroupBy(entry => entry.Jar.Input.Path)
            .Select(jar => $"{Classes(jar.Count())} of {jar.First().Jar.Input.Name}")
            .ToList();
        var example = lost.MinBy(entry => entry.Name, StringComparer.Ordinal)!;
        return problem.At(
            problem.Severity == Severity.Warning ? loser.Input.Location : null,
            $"Different copies in {ShortList([.. hiders])} come first on the class path, "
                + $"and hide {ShortList(losers)}, such as {ClassFile.NameOfEntry(example.Name)}.",
            FixFor(problem, plan, loser, lost)
        );
    }

    private static string ShortList(List<string> jars)
    {
        var rest = FormattableString.Invariant($"{jars.Count - ListedJars} more jars");
        return Wording.List(
            jars.Count > ListedJars + 1 ? jars.Take(ListedJars).Append(rest) : jars
        );
    }

    private static bool Differs(PlacedEntry hidden, PlacedEntry winner) =>
        ClassFile.IsClassEntry(hidden.Name)
        && hidden.Jar.Index != winner.Jar.Index
        && !hidden.Entry.HasSameContent(winner.Entry)
        && !hidden.Name.EndsWith("/package-info.class", StringComparison.Ordinal);

    private static string Classes(int count) =>
        FormattableString.Invariant($"{count} {(count == 1 ? "class" : "classes")}");

    private static string FixFor(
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
        var copied = plan.Copied[loser.Index];
        var ownClasses = copied.Count(entry => ClassFile.IsClassEntry(entry.Name));
        if (ownClasses == 0)
        {
            return $"If that is the copy you want, {leaveOut}.";
        }

        var merged = plan.Merged.Values.SelectMany(parts => parts);
        var kept = copied.Concat(merged.Where(part => part.Jar.Index == loser.Index));
        var foldersInUse = kept.SelectMany(entry => FoldersAbove(entry.Entry.Name)).ToHashSet();
        string WidestPattern(string name)
        {
            var folder = FoldersAbove(name).FirstOrDefault(each => !foldersInUse.Contains(each));
            return folder is null ? name : folder + "**";
        }

        var patterns = hidden.Select(entry => WidestPattern(entry.Entry.Name)).Distinct().ToList();
        if (patterns.Count <= ListedPatterns)
        {
            return "If that is the copy you want, add <JarFilter Include=\"duplicates\" "
                + $"Artifacts=\"{input.Selector}\" Excludes=\"{string.Join(';', patterns)}\" />.";
        }

        return $"If you do not need its other {Classes(ownClasses)}, {leaveOut}. "
            + "Otherwise choose releases that agree, "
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
