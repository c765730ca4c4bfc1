namespace PyFlink.Core.Foundation.Files;

internal static class Wildcard
{
    /// <summary><c>*</c> stands for any characters and <c>?</c> for one. Case matters.</summary>
    public static bool IsMatch(ReadOnlySpan<char> pattern, ReadOnlySpan<char> text)
    {
        var patternAt = 0;
        var textAt = 0;

        // Where to try again when the latest star has to take one more character.
        var patternRetry = -1;
        var textRetry = 0;
        while (textAt < text.Length)
        {
            var hasMore = patternAt < pattern.Length;
            if (hasMore && pattern[patternAt] == '*')
            {
                patternAt++;
                patternRetry = patternAt;
                textRetry = textAt + 1;
            }
            else if (hasMore && (pattern[patternAt] == '?' || pattern[patternAt] == text[textAt]))
            {
                patternAt++;
                textAt++;
            }
            else if (patternRetry >= 0)
            {
                patternAt = patternRetry;
                textAt = textRetry++;
            }
            else
            {
                return false;
            }
        }

        return !pattern[patternAt..].ContainsAnyExcept('*');
    }
}
