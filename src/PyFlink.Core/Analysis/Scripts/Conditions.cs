using System.Globalization;
using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Analysis.Scripts;

/// <summary>
/// Evaluates the conditions whose outcome on the service is known: it is not a local run, it is Linux, and it has one Python.
/// </summary>
internal sealed class Conditions(Version python, bool isEntry)
{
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

    /// <summary>Whether a statement has the form <c>a if is_local else b</c>. Only a part of it runs, so none of it is judged.</summary>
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
                all &= test.Exists(token => token.Is("or") || token.Is("and")) ? null : Test(test);
            }

            any |= all;
        }

        return any;
    }

    /// <summary>is_local, "IS_LOCAL", localMode, RUN_LOCALLY, "local".</summary>
    private static bool MeansLocal(Token token) =>
        token.Value.Length < 32
        && token.Value.Contains("local", StringComparison.OrdinalIgnoreCase)
        && token.Value.ToLowerInvariant().Replace("_", "").Replace("-", "").Split("local")
            is [var before, var after]
        && BeforeLocal.Contains(before)
        && AfterLocal.Contains(after);

    private static bool IsNegated(List<Token> test)
    {
        var isNegated = false;
        for (var i = 0; i < test.Count; i++)
        {
            var comparesWithFalse =
                i > 0
                && test[i - 1].Text is "==" or "!=" or "is" or "not"
                && test[i].Value is "None" or "False" or "false" or "0";
            isNegated ^= test[i].Is("not") || test[i].Is("!=") || comparesWithFalse;
        }

        return isNegated;
    }

    private bool? Test(List<Token> test)
    {
        bool Names(string name) => test.Exists(token => token.Is(name));

        if (Names("version_info"))
        {
            return CompareVersion(test) ^ Names("not");
        }

        bool? holds =
            test is [{ Text: "False" or "0" }]
            || Names("TYPE_CHECKING")
            || Names("PY2")
            || test.Exists(MeansLocal)
                ? false
            : Names("__name__") && test.Exists(token => token.Value == "__main__") ? isEntry
            : (Names("platform") || (Names("os") && Names("name")))
            && test.Exists(token => token.Kind == TokenKind.String)
                ? test.Exists(token => token.Value is "linux" or "Linux" or "posix")
            : null;
        return holds ^ IsNegated(test);
    }

    /// <summary>Understands <c>version_info &gt;= (3, 11)</c>, and the same of a slice, an index, <c>major</c> or <c>minor</c>.</summary>
    private bool? CompareVersion(List<Token> test)
    {
        var at = test.FindIndex(token => token.Text is "<" or "<=" or ">" or ">=" or "==" or "!=");
        if (
            at < test.FindIndex(token => token.Is("version_info"))
            || test[at..].FindAll(token => token.Kind == TokenKind.Number) is not [_, ..] numbers
        )
        {
            return null;
        }

        int[] actual = test[..at]
            is [.., { Text: "minor" }]
                or [.., { Text: "[" }, { Text: "1" }, _]
            ? [python.Minor]
            : [3, python.Minor, python.Build];
        var order = 0;
        for (var i = 0; order == 0 && i < Math.Min(numbers.Count, actual.Length); i++)
        {
            order = int.TryParse(numbers[i].Text, CultureInfo.InvariantCulture, out var number)
                ? actual[i].CompareTo(number)
                : 0;
        }

        // The whole version_info is longer than what it is compared with, and so greater when the rest is equal.
        order = order == 0 && test[at - 1].Is("version_info") ? 1 : order;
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
