namespace PyFlink.Core.Packaging.Shading;

/// <summary>Reports the project's rules that did not find what they are for.</summary>
internal static class UnusedRules
{
    /// <summary>Where runtimes keep their relocated libraries, which a rule may point at.</summary>
    private static readonly string[] RuntimePackages =
    [
        "org.apache.flink.shaded.",
        "org.sparkproject.",
    ];

    /// <summary>For after the jar is written, since a rule may match only in classes.</summary>
    public static void Report(
        ShadeRules rules,
        List<ShadeInput> inputs,
        JarPlan plan,
        DiagnosticLog log
    )
    {
        foreach (var rule in rules.Relocator.Rules.Where(rule => !rule.IsImplicit))
        {
            if (!rule.HasMatched)
            {
                log.Report(
                    Problems.UnusedRelocation.At(
                        rule.Location,
                        $"The Relocation '{rule.From}' matches no class or resource "
                            + "of the bundled jars.",
                        "Check its spelling, its Includes and Excludes, "
                            + "and that no earlier Relocation covers it; or remove it."
                    )
                );
            }
            else if (!plan.HoldsAny(rule.To.Replace('.', '/')) && !IsInRuntime(rule.To))
            {
                log.Report(
                    Problems.DanglingRelocation.At(
                        rule.Location,
                        $"The Relocation '{rule.From}' makes the bundled jars refer to {rule.To}, "
                            + "but none of them has such a class.",
                        "Bundle the library, with Bundle=\"true\" if the runtime provides it, "
                            + "or remove the Relocation."
                    )
                );
            }
        }

        var selective = rules.Filters.Where(filter => filter.Artifacts.Length > 0);
        foreach (var filter in selective.Where(filter => !inputs.Exists(filter.AppliesTo)))
        {
            log.Report(
                Problems.UnusedJarFilter.At(
                    filter.Location,
                    $"No bundled jar matches the Artifacts of {filter.Name}.",
                    "Correct them, or remove it."
                )
            );
        }
    }

    private static bool IsInRuntime(string name) =>
        Array.Exists(RuntimePackages, package =>
            name.StartsWith(package, StringComparison.Ordinal)
        );
}
