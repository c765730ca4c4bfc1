namespace PyFlink.Core.Foundation.Processes;

/// <summary>For command lines that we write out for a shell to run later.</summary>
internal static class Shell
{
    /// <summary>A word that a POSIX shell takes as it is.</summary>
    public static string Quote(string word) =>
        word.Length > 0
        && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "@%+=:,./_-".Contains(letter))
            ? word
            : $"'{word.Replace("'", @"'\''")}'";
}
