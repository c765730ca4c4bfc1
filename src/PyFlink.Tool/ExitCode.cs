namespace PyFlink.Tool;

internal static class ExitCode
{
    public const int Success = 0;
    public const int Errors = 1;
    public const int Misuse = 2;

    /// <summary>What shells report for a program that Ctrl+C ended.</summary>
    public const int Interrupted = 130;
}
