namespace PyFlink.Core.Tests.Foundation.Diagnostics;

public sealed class PolicyTests
{
    [Theory]
    [InlineData("NoWarn", Severity.Warning, false, null)]
    [InlineData("NoWarn", Severity.Error, true, Severity.Error)]
    [InlineData("WarningsAsErrors", Severity.Warning, false, Severity.Error)]
    [InlineData("WarningsNotAsErrors", Severity.Error, true, Severity.Warning)]
    [InlineData("WarningsNotAsErrors", Severity.Error, false, Severity.Error)]
    internal void A_property_regrades_only_what_it_may(
        string property,
        Severity severity,
        bool isCheck,
        Severity? graded
    )
    {
        using var project = new TestProject().Set(property, "CS1; pyfl5000");
        var diagnostic = new Problem(5000, severity, "") { IsCheck = isCheck }.At(null, "", "");

        Assert.Equal(
            graded,
            project.Context().Project.ReadDiagnosticPolicy().Apply(diagnostic)?.Severity
        );
    }

    [Fact]
    public async Task Any_exception_becomes_a_coded_error()
    {
        var log = new DiagnosticLog();

        Assert.False(await log.GuardAsync(() => throw new IOException("No space left on device")));
        Assert.False(await log.GuardAsync(() => throw new InvalidOperationException("Oops")));

        log.Has(Problems.FileSystemFailure, "No space left");
        log.Has(Problems.InternalFault, "Oops");
    }
}
