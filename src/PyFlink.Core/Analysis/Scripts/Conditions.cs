using System.Globalization;
using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Analysis.Scripts;

/// <summary>
/// Evaluates the conditions whose outcome in a deployment is known: it is not a local run, it is
/// Linux, and it has one Python.
/// </summary>
internal sealed class Conditions(Version python, bool isEntry)
{
    private const int LongestName = 31;

    private static readonly string[] BeforeLocal =
    [
        "",
        "is",
        "in",
        "run",
        "running",
        "isrunning",
        "use",
        "flink",
    ];
    private static readonly string[] AfterLocal =
    [
        "",
        "ly",
        "mode",
        "run",
        "dev",
        "env",
        "debug",
        "test",
        "execution",
    ];

    /// <summary>
    /// Whether a statement has the form <c>a if is_local else b</c>. Only a part of it runs, so
    /// none of it is judged.
    /// </summary>
    public static bool ChoosesByLocality(PythonStatement statement) =>
        statement.Mentions("else") && statement.Tokens.Any(MeansLocal);

    /// <returns>Null when it depends on something else.</returns>
    public bool? Evaluate(List<Token> condition)
    {
        bool? any = false;
        foreach (var alternative in condition.SplitAt("or"))
        {
            bool? all = true;
            foreach (var test in alternative.SplitAt("and"))
            {
                var isNested = test.Exists(token => token.Is("or") || token.Is("and"));
                all &= isNested ? null : Test(test);
            }

            any |= all;
        }

        return any;
    }

    /// <summary>is_local, "IS_LOCAL", localMode, RUN_LOCALLY, "local".</summary>
    private static bool MeansLocal(Token token)
    {
        var name = token.Value;
        if (
            name.Length > LongestName
            || !name.Contains("local", StringComparison.OrdinalIgnoreCase)
        )
        {
            return false;
        }

        var around = name.ToLowerInvariant().Replace("_", "").Replace("-", "").Split("local");
        return around is [var before, var after]
            && BeforeLocal.Contains(before)
            && AfterLocal.Contains(after);
    }

    private static bool Names(List<Token> test, string name) => test.Exists(each => each.Is(name));

    /// <summary>A platform may also be the user's word for where the job is deployed.</summary>
    private static bool NamesSystem(Token token) =>
        token.Kind == TokenKind.String
        && token.Value.ToLowerInvariant()
            is "linux"
                or "posix"
                or "win"
                or "win32"
                or "windows"
                or "nt"
                or "cygwin"
                or "darwin";

    private static bool IsNegated(List<Token> test)
    {
        var isNegated = false;
        for (var i = 0; i < test.Count; i++)
        {
            var comparesWithFalse =
                i > 0
                && test[i - 1].Text is "==" or "!=" or "is" or "not"
                && test[i].Value is "None" or "False" or "false" or "0" or "" or "no";
            isNegated ^= test[i].Is("not") || test[i].Is("!=") || comparesWithFalse;
        }

        return isNegated;
    }

    /// <summary>As Python orders tuples, as far as the shorter goes.</summary>
    private static int Compare(int[] actual, List<Token> numbers)
    {
        for (var i = 0; i < Math.Min(numbers.Count, actual.Length); i++)
        {
            var isWhole = int.TryParse(numbers[i].Text, CultureInfo.InvariantCulture, out var part);
            if (isWhole && actual[i] != part)
            {
                return actual[i].CompareTo(part);
            }
        }

        return 0;
    }

    private bool? Test(List<Token> test) =>
        Names(test, "version_info")
            ? CompareVersion(test) ^ Names(test, "not")
            : HoldsUnlessNegated(test) ^ IsNegated(test);

    private bool? HoldsUnlessNegated(List<Token> test)
    {
        // As in `getenv("IS_LOCAL") in (None, "0")`.
        var listed = test.SkipWhile(token => !token.Is("in"));
        if (listed.Any(token => token.Value is "None" or "" or "0" or "false"))
        {
            return null;
        }

        var isFalse = test is [{ Text: "False" or "0" }] || Names(test, "TYPE_CHECKING");
        if (isFalse || Names(test, "PY2") || test.Exists(MeansLocal))
        {
            return false;
        }

        if (Names(test, "__name__") && test.Exists(token => token.Value == "__main__"))
        {
            return isEntry;
        }

        var asksSystem = Names(test, "platform") || (Names(test, "os") && Names(test, "name"));
        if (asksSystem && test.Exists(NamesSystem))
        {
            return test.Exists(token => token.Value is "linux" or "Linux" or "posix");
        }

        return null;
    }

    /// <summary>
    /// Understands <c>version_info &gt;= (3, 11)</c>, and the same of a slice, an index,
    /// <c>major</c> or <c>minor</c>.
    /// </summary>
    private bool? CompareVersion(List<Token> test)
    {
        var at = test.FindIndex(token => token.Text is "<" or "<=" or ">" or ">=" or "==" or "!=");
        if (at < test.FindIndex(token => token.Is("version_info")))
        {
            return null;
        }

        var numbers = test[at..].FindAll(token => token.Kind == TokenKind.Number);
        if (numbers is [])
        {
            return null;
        }

        var left = test[..at];
        var isMinor = left is [.., { Text: "minor" }] or [.., { Text: "[" }, { Text: "1" }, _];
        var order = Compare(isMinor ? [python.Minor] : [3, python.Minor, python.Build], numbers);

        // The whole version_info is longer than what it is compared with, and so greater when the
        // rest is equal.
        if (order == 0 && left[^1].Is("version_info"))
        {
            order = 1;
        }

        return test[at].Text switch
        {
            "<" => order < 0,
            "<=" => order <= 0,
            ">" => order > 0,
            ">=" => order >= 0,
            "==" => order == 0,
            _ => order != 0,
        };
    }
}
