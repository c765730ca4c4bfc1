using System.Reflection;

namespace PyFlink.Core.Foundation.Diagnostics;

/// <summary>
/// The catalogue, in one file per area. A number keeps its meaning for good: users' projects name
/// them.
/// </summary>
internal static partial class Problems
{
    public static IReadOnlyList<Problem> All() =>
        [
            .. typeof(Problems)
                .GetFields(BindingFlags.Public | BindingFlags.Static)
                .SelectMany(field =>
                    field.GetValue(null) switch
                    {
                        Problem problem => [problem],
                        DownloadProblems family => family.All,
                        _ => [],
                    }
                )
                .OrderBy(problem => problem.Number),
        ];

    internal static Problem Error(int number, string summary) =>
        new(number, Severity.Error, summary);

    internal static Problem Warning(int number, string summary) =>
        new(number, Severity.Warning, summary);

    internal static Problem Message(int number, string summary) =>
        new(number, Severity.Message, summary);

    internal static Problem CheckError(int number, string summary) =>
        Error(number, summary) with
        {
            IsCheck = true,
        };
}
