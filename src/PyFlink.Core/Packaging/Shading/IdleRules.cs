namespace PyFlink.Core.Packaging.Shading;

/// <summary>Reports the project's rules that did not find what they are for.</summary>
internal static class IdleRules
{
    /// <summary>Where the runtimes keep their own relocated libraries, which a rule may point references at.</summary>
    private static readonly string[] RuntimePackages =
    [
        "org.apache.flink.shaded.",
        "org.sparkproject.",
    ];

    /// <summary>To be called once the jar is written, since a rule may match only inside classes.</summary>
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
                        $"The Relocation '{rule.From}' matches no class or resource of the bundled jars.",
                        "Check its spelling, its Includes and Excludes, and that no earlier Relocation covers it; or remove it."
                    )
                );
            }
            else if (
                !plan.HoldsAny(rule.To.Replace('.', '/'))
                && !Array.Exists(RuntimePackages, package =>
                    rule.To.StartsWith(package, StringComparison.Ordinal)
                )
            )
            {
                log.Report(
                    Problems.DanglingRelocation.At(
                        rule.Location,
                        $"The Relocation '{rule.From}' makes the bundled jars refer to {rule.To}, but none of them has such a class.",
                        "Bundle the library, with Bundle=\"true\" if the runtime provides it, or remove the Relocation."
                    )
                );
            }
        }

        foreach (
            var filter in rules.Filters.Where(filter =>
                filter.Artifacts.Length > 0 && !inputs.Exists(filter.AppliesTo)
            )
        )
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
}
