namespace PyFlink.Testing;

/// <summary>
/// Assertions about diagnostics. Each also checks that the text holds the given fragments.
/// </summary>
internal static class Expect
{
    public static Diagnostic Throws(Problem problem, Action action, params string[] fragments) =>
        Matching(problem, Assert.Throws<DiagnosticException>(action).Diagnostic, fragments);

    public static async Task<Diagnostic> ThrowsAsync(
        Problem problem,
        Func<Task> action,
        params string[] fragments
    ) =>
        Matching(
            problem,
            (await Assert.ThrowsAsync<DiagnosticException>(action)).Diagnostic,
            fragments
        );

    /// <summary>The one diagnostic of this kind.</summary>
    public static Diagnostic Has(
        this DiagnosticLog log,
        Problem problem,
        params string[] fragments
    ) =>
        Matching(
            problem,
            Assert.Single(log.Reported, diagnostic => diagnostic.Code == problem.Code),
            fragments
        );

    /// <summary>No warning and no error.</summary>
    public static void IsSilent(this DiagnosticLog log) =>
        Assert.Equal(
            "",
            string.Join(
                '\n',
                log.Reported.Where(diagnostic => diagnostic.Severity != Severity.Message)
            )
        );

    private static Diagnostic Matching(Problem problem, Diagnostic diagnostic, string[] fragments)
    {
        Assert.True(diagnostic.Code == problem.Code, $"Expected {problem.Code}, got {diagnostic}");
        Assert.All(fragments, fragment =>
            Assert.True(
                diagnostic.Text.Contains(fragment, StringComparison.Ordinal),
                $"'{fragment}' is not in: {diagnostic}"
            )
        );
        return diagnostic;
    }
}
