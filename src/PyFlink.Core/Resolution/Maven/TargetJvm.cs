using System.Globalization;

namespace PyFlink.Core.Resolution.Maven;

/// <summary>The target's Java on Linux, for which profiles are activated.</summary>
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

    /// <summary>The profiles whose conditions hold or, failing any, the default ones.</summary>
    /// <param name="property">The value of a property that a condition may test.</param>
    /// <param name="exists">Whether a file exists, or null when the path says nothing.</param>
    public List<Tag> ActiveProfiles(
        Tag owner,
        Func<string, string?> property,
        Func<string, bool?> exists
    )
    {
        var profiles = owner.List("profiles", "profile").ToList();
        var active = profiles.FindAll(profile => Activates(profile, property, exists));
        return active.Count > 0 ? active : profiles.FindAll(IsActiveByDefault);
    }

    public static bool IsActiveByDefault(Tag profile) =>
        profile["activation"]?.Flag("activeByDefault") == true;

    public bool Activates(Tag profile, Func<string, string?> property, Func<string, bool?> exists)
    {
        bool? Holds(Tag condition) =>
            condition.Name switch
            {
                "jdk" => MatchesJava(condition.Text),
                "os" => condition.Children.Count > 0 && condition.Children.All(MatchesSystem),
                "property" => MatchesProperty(condition, property),
                "file" => MatchesFile(condition, exists),
                _ => null,
            };

        var isActive = false;
        foreach (var condition in profile["activation"]?.Children ?? [])
        {
            var holds = Holds(condition);
            if (holds == false)
            {
                return false;
            }

            isActive |= holds == true;
        }

        return isActive;
    }

    private static bool Negatable(string condition, Func<string, bool> holds) =>
        condition is ['!', .. var rest] ? !holds(rest) : holds(condition);

    private static bool MatchesFile(Tag condition, Func<string, bool?> exists)
    {
        if (condition.Value("exists") is [_, ..] path)
        {
            return exists(path) == true;
        }

        return condition.Value("missing") is [_, ..] missing && exists(missing) == false;
    }

    private static bool MatchesProperty(Tag condition, Func<string, string?> property)
    {
        var name = condition.Value("name");
        if (name is null or "" or "!")
        {
            return false;
        }

        return condition.Value("value") is [_, ..] value
            ? Negatable(value, wanted => property(name.TrimStart('!')) == wanted)
            : Negatable(name, wanted => !string.IsNullOrEmpty(property(wanted)));
    }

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
        if (aboveLower == 0)
        {
            return condition[0] == '[';
        }

        var fitsUpper = aboveUpper < 0 || (aboveUpper == 0 && bounds[1][^1] == ']');
        return aboveLower > 0 && fitsUpper;
    }

    /// <returns>Null when the bound is not numbers.</returns>
    private int? CompareJavaWith(string bound)
    {
        static int? Part(string[] parts, int index)
        {
            var part = index < parts.Length ? parts[index] : "0";
            return int.TryParse(part, CultureInfo.InvariantCulture, out var number) ? number : null;
        }

        var own = JavaVersion.Split('.', '_', '-');
        var other = bound.Split('.');
        int? order = 0;
        for (var i = 0; i < 3 && order == 0; i++)
        {
            order = Part(own, i) - Part(other, i);
        }

        return order;
    }
}
