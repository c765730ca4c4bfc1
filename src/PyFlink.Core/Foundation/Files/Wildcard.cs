namespace PyFlink.Core.Foundation.Files;

internal static class Wildcard
{
    /// <summary><c>*</c> stands for any run of characters and <c>?</c> for one. Case matters.</summary>
    public static bool IsMatch(ReadOnlySpan<char> pattern, ReadOnlySpan<char> text)
    {
        int p = 0,
            t = 0,
            afterStar = -1,
            starEnd = 0;
        while (t < text.Length)
        {
            if (p < pattern.Length && pattern[p] == '*')
            {
                (afterStar, starEnd) = (++p, t);
            }
            else if (p < pattern.Length && (pattern[p] == '?' || pattern[p] == text[t]))
            {
                (p, t) = (p + 1, t + 1);
            }
            else if (afterStar >= 0)
            {
                (p, t) = (afterStar, ++starEnd);
            }
            else
            {
                return false;
            }
        }

        return !pattern[p..].ContainsAnyExcept('*');
    }
}
