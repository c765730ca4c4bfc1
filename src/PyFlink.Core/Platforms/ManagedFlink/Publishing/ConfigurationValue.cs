using System.Globalization;
using System.Text.Json.Nodes;
using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Platforms.ManagedFlink.Publishing;

/// <summary>One member of the API's <c>ApplicationConfiguration</c> that the project sets.</summary>
/// <param name="Path">As in CreateApplication. An update adds "Update" to each name, a description "Description" to the sections.</param>
internal sealed record ConfigurationValue(string Property, string[] Path, JsonNode Value)
{
    private const string Table = "application-settings.tsv";

    public static IEnumerable<string> Properties => DataTable.Read(Table).Select(row => row["property"]);

    public static List<ConfigurationValue> Read(Project project) =>
    [
        .. DataTable.Read(Table).Where(row => project[row["property"]].Text is not null).Select(row =>
            new ConfigurationValue(row["property"], DataTable.Words(row["path"]),
                Parse(project[row["property"]], DataTable.Words(row["values"])))),
    ];

    /// <summary>A whole number, from <paramref name="least"/> on.</summary>
    public static int Number(Setting setting, int least) =>
        int.TryParse(setting.Text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number >= least
            ? number
            : throw setting.Invalid($"Write a whole number from {least} on.");

    /// <summary>The choice that a setting names, in any letter case.</summary>
    public static string Choice(Setting setting, params string[] choices) =>
        Array.Find(choices, choice => choice.Equals(setting.Text, StringComparison.OrdinalIgnoreCase))
        ?? throw setting.Invalid($"Write {Spelling.List(choices, "or")}.");

    /// <summary>What an <c>ApplicationConfigurationDescription</c> has in its place.</summary>
    public JsonNode? FindIn(JsonNode? description) =>
        Path[..^1].Aggregate(description, (node, section) => node.Member(section + "Description")).Member(Path[^1]);

    public void WriteTo(JsonObject configuration, string suffix)
    {
        var section = Path[..^1].Aggregate(configuration, (node, name) => (node[name + suffix] ??= new JsonObject()).AsObject());
        if (Path[0] == "FlinkApplicationConfiguration")
        {
            section["ConfigurationType" + suffix] = "CUSTOM";
        }

        section[Path[^1] + suffix] = Value.DeepClone();
    }

    private static JsonValue Parse(Setting setting, string[] values) => values switch
    {
        ["flag"] => JsonValue.Create(setting.Flag()),
        [var least] => JsonValue.Create(Number(setting, int.Parse(least, CultureInfo.InvariantCulture))),
        _ => JsonValue.Create(Choice(setting, values)),
    };
}
