namespace PyFlink.Testing;

internal static class CurrentTest
{
    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    /// <summary>
    /// How many random cases to try: few by default, many when <c>PYFLINK_LONG_TESTS</c> is set.
    /// </summary>
    public static int Iterations(int quick, int thorough) =>
        Environment.GetEnvironmentVariable("PYFLINK_LONG_TESTS") is { Length: > 0 }
            ? thorough
            : quick;
}
