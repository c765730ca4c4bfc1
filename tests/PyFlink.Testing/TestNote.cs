using System.Text.Json;
using System.Text.Json.Nodes;

namespace PyFlink.Testing;

/// <summary>Builds the JSON of a Zeppelin note.</summary>
internal static class TestNote
{
    /// <summary>A paragraph that creates the tables <c>a</c> and <c>b</c>.</summary>
    public const string Tables = """
        %flink.ssql
        CREATE TABLE a (x INT) WITH ('connector' = 'datagen');
        CREATE TABLE b (x INT) WITH ('connector' = 'blackhole');
        """;

    public const string Insert = "%flink.ssql\nINSERT INTO b SELECT x FROM a";

    public static string Of(params string?[] texts) => Text(Json(texts));

    public static JsonObject Json(params string?[] texts) =>
        new()
        {
            ["paragraphs"] = new JsonArray([
                .. texts.Select(text => new JsonObject { ["text"] = text }),
            ]),
            ["defaultInterpreterGroup"] = "flink",
        };

    /// <summary>
    /// Indented, so that the text of paragraph n stands on line 3n + 1 when it has no other member.
    /// </summary>
    public static string Text(JsonObject note) =>
        note.ToJsonString(new JsonSerializerOptions { WriteIndented = true });
}
