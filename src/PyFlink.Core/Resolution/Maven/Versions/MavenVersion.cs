namespace PyFlink.Core.Resolution.Maven.Versions;

/// <summary>Any text, in the order of Maven Resolver's <c>GenericVersion</c>.</summary>
internal sealed class MavenVersion
{
    private readonly List<Token> _tokens;

    public MavenVersion(string text)
    {
        Text = text;
        _tokens = Tokenize(text);
        DropPadding(_tokens);
    }

    /// <summary>Zero is the padding that a shorter version gets, in numbers or words.</summary>
    private enum Rank
    {
        Min = -6,
        Alpha,
        Beta,
        Milestone,
        Candidate,
        Snapshot,
        Padding,
        ServicePack,
        Other,
        Max,
    }

    public string Text { get; }

    public static int Compare(MavenVersion left, MavenVersion right)
    {
        var (a, b) = (left._tokens, right._tokens);
        var inNumbers = true;
        for (var i = 0; i < a.Count || i < b.Count; i++)
        {
            if (i == a.Count || i == b.Count)
            {
                return FirstSign(a.Skip(i)) - FirstSign(b.Skip(i));
            }

            if (a[i].IsNumber != b[i].IsNumber)
            {
                // The version that goes on in the same kind is compared with padding.
                return FirstSign(a.Skip(i).TakeWhile(token => token.IsNumber == inNumbers))
                    - FirstSign(b.Skip(i).TakeWhile(token => token.IsNumber == inNumbers));
            }

            var order = a[i].CompareTo(b[i]);
            if (order != 0)
            {
                return order;
            }

            inNumbers = a[i].IsNumber;
        }

        return 0;
    }

    public override string ToString() => Text;

    private static int FirstSign(IEnumerable<Token> tokens)
    {
        var first = tokens.FirstOrDefault(token => token.Rank != Rank.Padding);
        return first is null ? 0 : Math.Sign((int)first.Rank);
    }

    private static List<Token> Tokenize(string text)
    {
        bool IsInToken(int index) => index < text.Length && text[index] is not ('.' or '-' or '_');

        var tokens = new List<Token>();
        var start = 0;
        do
        {
            var isWord = IsInToken(start) && !char.IsAsciiDigit(text[start]);
            var end = start;
            while (IsInToken(end) && char.IsAsciiDigit(text[end]) != isWord)
            {
                end++;
            }

            var token = text[start..end];
            var beforeDigit = IsInToken(end);
            start = beforeDigit ? end : end + 1;
            tokens.Add(
                isWord
                    ? Word(token.ToLowerInvariant(), beforeDigit, isLast: start >= text.Length)
                    : Number(token.TrimStart('0'))
            );
        } while (start < text.Length);
        return tokens;
    }

    private static Token Number(string digits) =>
        new(true, digits.Length == 0 ? Rank.Padding : Rank.Other, digits);

    private static Token Word(string word, bool beforeDigit, bool isLast) =>
        (word, beforeDigit) switch
        {
            ("min", _) when isLast => new(true, Rank.Min),
            ("max", _) when isLast => new(true, Rank.Max),
            ("alpha", _) or ("a", true) => new(false, Rank.Alpha),
            ("beta", _) or ("b", true) => new(false, Rank.Beta),
            ("milestone", _) or ("m", true) => new(false, Rank.Milestone),
            ("rc" or "cr", _) => new(false, Rank.Candidate),
            ("snapshot", _) => new(false, Rank.Snapshot),
            ("ga" or "final" or "release", _) => new(false, Rank.Padding),
            ("sp", _) => new(false, Rank.ServicePack),
            _ => new(false, Rank.Other, word),
        };

    /// <summary>Trims each run of numbers or words. All but the last keep a token.</summary>
    private static void DropPadding(List<Token> tokens)
    {
        for (var i = tokens.Count - 1; i > 0; i--)
        {
            var isNumber = tokens[i].IsNumber;
            var isLast = i == tokens.Count - 1;
            var endsRun = isLast || tokens[i + 1].IsNumber != isNumber;
            var isSpare = isLast || tokens[i - 1].IsNumber == isNumber;
            if (tokens[i].Rank == Rank.Padding && endsRun && isSpare)
            {
                tokens.RemoveAt(i);
            }
        }
    }

    private sealed record Token(bool IsNumber, Rank Rank, string Text = "")
    {
        public int CompareTo(Token other)
        {
            if (Rank != other.Rank)
            {
                return Rank - other.Rank;
            }

            var moreDigits = IsNumber ? Text.Length - other.Text.Length : 0;
            return moreDigits != 0 ? moreDigits : string.CompareOrdinal(Text, other.Text);
        }
    }
}
