using System.Text;
using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Tests;

/// <summary>Holds the targets and the manual to the declarations of properties and items.</summary>
public sealed class SettingsTests
{
    private static readonly string Targets = Checkout.TextOf("Sdk", "*");

    [Fact]
    public void Every_class_of_properties_is_in_the_vocabulary()
    {
        var groups = typeof(Property)
            .Assembly.GetTypes()
            .Where(type =>
                !type.ContainsGenericParameters
                && type.GetFields().Any(each => each.IsStatic && each.FieldType == typeof(Property))
            );

        Assert.Equal([typeof(DotnetProperties)], groups.Except(Vocabulary.Groups));
    }

    [Fact]
    public void The_targets_hand_every_property_to_the_tasks()
    {
        var all = Vocabulary.Properties.Concat(Property.DeclaredBy(typeof(DotnetProperties)));
        var missing = all.Where(property =>
            !Targets.Contains(property.IsForTargetsOnly ? $"$({property})" : $" {property}=\"$(")
        );

        Assert.All(missing, property =>
            Assert.Fail($"Add {property}=\"$({property})\" to a _FlinkProperties element in Sdk/.")
        );
    }

    [Fact]
    public void The_targets_hand_every_item_to_the_tasks() =>
        Assert.All(ItemKinds.All(), kind => Assert.Contains($"[{kind}];@({kind});", Targets));

    [Fact]
    public void The_defaults_that_a_project_can_see_are_the_declared_ones()
    {
        var defaults = File.ReadAllText(Checkout.PathOf("Sdk/Sdk.props"));
        Property[] seen =
        [
            FlinkProperties.FlinkVersion,
            BuildProperties.PythonEntry,
            TargetProperties.DeployTarget,
        ];

        Assert.All(seen, property =>
            Assert.Contains($">{property.Default}</{property}>", defaults)
        );
        Assert.Contains($">{RestoreProperties.UsualExclusions}</ExcludeArtifacts>", defaults);
    }

    [Fact]
    public void The_manual_lists_every_setting()
    {
        var page = new StringBuilder(
            """
            # Settings

            A property goes in a `PropertyGroup` of the project, or on the command line as `-p:Name=Value`.
            An option belongs to `dotnet flink`. A list is separated by semicolons. This page is generated from
            the declarations in the code.

            """
        );
        foreach (var group in Vocabulary.Groups)
        {
            page.Append("\n## ").Append(group.Name[..^"Properties".Length]).Append("\n\n");
            page.Append(
                "| Property | Type | Default | Option | Meaning |\n|---|---|---|---|---|\n"
            );
            page.AppendJoin("", Property.DeclaredBy(group).Select(Row));
        }

        page.Append("\n## Items\n\n| Item | Metadata | Meaning |\n|---|---|---|\n");
        page.AppendJoin(
            "",
            ItemKinds
                .All()
                .Select(kind =>
                    $"| `{kind}` | {string.Join(", ", kind.Metadata.Select(Code))} | "
                    + $"{kind.Meaning} |\n"
                )
        );
        Checkout.MatchesSnapshot("docs/settings.md", page.ToString());
    }

    private static string Row(Property property)
    {
        var type = property.Type switch
        {
            PropertyType.Flag => "true or false",
            PropertyType.FilePath => "path",
            var other => other.ToString().ToLowerInvariant(),
        };
        var option =
            property.SwitchValue is { } value && property.Option is not null
                ? $"{Code(property.Option)} sets `{value}`"
                : Code(property.Option);
        return $"| `{property}` | {type} | {Code(property.Default)} | {option} | {property.Meaning} |\n";
    }

    private static string Code(string? text) => text is null ? "" : $"`{text}`";
}
