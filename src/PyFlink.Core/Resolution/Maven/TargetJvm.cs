using System.Globalization;

namespace PyFlink.Core.Resolution.Maven;

/// <summary>The Java on Linux that profiles are activated for. It stands for the target: nothing comes from the host.</summary>
/// <param name="JavaVersion">As <c>java.version</c> gives it: 11.0.25.</param>
/// <param name="Architecture">As <c>os.arch</c> gives it: amd64 or aarch64.</param>
internal sealed record TargetJvm(string JavaVersion, string Architecture)
{
    public string? SystemProperty(string name) =>
        name switch
        {
            "java.version" => JavaVersion,
            "java.specification.version" => JavaVersion.Split('.') is ["1", var minor, ..]
                ? "1." + minor
                : JavaVersion.Split('.')[0],
            "java.home" or "env.JAVA_HOME" => "/usr/lib/jvm/java",
            "os.name" => "Linux",
            "os.arch" => Architecture,
            "sun.arch.data.model" => "64",
            "file.separator" => "/",
            "path.separator" => ":",
            _ => null,
        };

    /// <summary>The profiles whose conditions all hold or, when there is none, those that are active by default.</summary>
    /// <param name="property">The value of a property that a condition may test.</param>
    /// <param name="exists">Whether a file exists, or null when the path says nothing.</param>
    internal List<Tag> ActiveProfiles(
        Tag owner,
        Func<string, string?> property,
        Func<string, bool?> exists
    )
    {
        var profiles = owner.List("profiles", "profile").ToList();
        var active = profiles.FindAll(profile => Activates(profile, property, exists));
        return active.Count > 0 ? active : profiles.FindAll(IsActiveByDefault);
    }

    internal static bool IsActiveByDefault(Tag profile) =>
        profile["activation"]?.Flag("activeByDefault") == true;

    internal bool Activates(Tag profile, Func<string, string?> property, Func<string, bool?> exists)
    {
        var conditions = profile["activation"]
            ?.Children.Where(each => each.Name is "jdk" or "os" or "property" or "file")
            .ToList()
            ?? [];
        return conditions.Count > 0
            && conditions.TrueForAll(condition =>
                condition.Name switch
                {
                    "jdk" => MatchesJava(condition.Text),
                    "os" => condition.Children.Count > 0 && condition.Children.All(MatchesSystem),
                    "property" => MatchesProperty(condition, property),
                    _ => condition.Value("exists") is { Length: > 0 } path
                        ? exists(path) == true
                        : condition.Value("missing") is { Length: > 0 } missing
                            && exists(missing) == false,
                }
            );
    }

    private static bool Negatable(string condition, Func<string, bool> holds) =>
        condition is ['!', .. var rest] ? !holds(rest) : holds(condition);

    private static bool MatchesProperty(Tag condition, Func<string, string?> property) =>
        condition.Value("name") is { } name and not ("" or "!")
        && (
            condition.Value("value") is { Length: > 0 } value
                ? Negatable(value, wanted => property(name.TrimStart('!')) == wanted)
                : Negatable(name, wanted => !string.IsNullOrEmpty(property(wanted)))
        );

    private bool MatchesSystem(Tag condition) =>
        Negatable(condition.Text.ToLowerInvariant(), wanted => condition.Name switch
            {
                "family" => wanted == "unix" || "linux".Contains(wanted, StringComparison.Ordinal),
                "name" => wanted == "linux",
                "arch" => wanted == Architecture,
                _ => false,
            });

    private bool MatchesJava(string condition)
    {
        if (condition is not ['[' or '(', .. var range])
        {
            return Negatable(condition, prefix =>
                JavaVersion.StartsWith(prefix, StringComparison.Ordinal)
            );
        }

        // Maven looks only at the first interval, and takes [11,11] to hold 11.0.0 alone.
        var bounds = range.Split(',', StringSplitOptions.TrimEntries);
        var upper = bounds is [_, [.. var bound, ']' or ')'], ..] ? bound : "";
        var aboveLower = bounds[0].Length == 0 ? 1 : CompareJavaWith(bounds[0]);
        var aboveUpper = upper.Length == 0 ? -1 : CompareJavaWith(upper);
        return aboveLower == 0
            ? condition[0] == '['
            : aboveLower > 0 && (aboveUpper < 0 || (aboveUpper == 0 && bounds[1][^1] == ']'));
    }

    /// <returns>Null when the bound is not numbers.</returns>
    private int? CompareJavaWith(string bound)
    {
        static int? Part(string[] parts, int index) =>
            index >= parts.Length ? 0
            : int.TryParse(parts[index], CultureInfo.InvariantCulture, out var number) ? number
            : null;

        var (own, other) = (JavaVersion.Split('.', '_', '-'), bound.Split('.'));
        int? order = 0;
        for (var i = 0; i < 3 && order == 0; i++)
        {
            order = Part(own, i) - Part(other, i);
        }

        return order;
    }
}
