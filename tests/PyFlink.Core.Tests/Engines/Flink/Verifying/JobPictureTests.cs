using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using PyFlink.Core.Engines.Flink.Verifying;

namespace PyFlink.Core.Tests.Engines.Flink.Verifying;

public sealed class JobPictureTests
{
    /// <summary>
    /// Flink numbers a sink before the operators that the planner puts ahead of it.
    /// </summary>
    private static readonly JobPlan Join = JobPlan.Parse(
        JsonNode.Parse(
            """
            { "nodes": [
              { "id": 3, "type": "Sink", "predecessors": [{ "id": 9, "ship_strategy": "FORWARD" }] },
              { "id": 1, "type": "Source: {}", "contents": "\"><script>alert(1)</script>" },
              { "id": 2, "type": "Source: b" },
              { "id": 9, "type": "Join", "predecessors": [
                { "id": 1, "ship_strategy": "HASH" }, { "id": 2, "ship_strategy": "HASH" }] }
            ] }
            """
        )!
    );

    [Fact]
    public void Each_operator_is_listed_after_its_inputs() =>
        Assert.Equal(
            [
                "  1. Source: {}",
                "  2. Source: b",
                "  3. Join  (from 1 and 2)",
                "  4. Sink  (from 3)",
            ],
            Join.Describe()
        );

    [Fact]
    public void The_page_has_a_box_for_each_operator_and_an_arrow_for_each_input()
    {
        var page = new JobPicture(Join).ToHtml("a & b");

        var places = Regex.Matches(page, @"left:\d+px;top:(\d+)px");
        Assert.Equal(4, places.DistinctBy(place => place.Value).Count());
        Assert.Equal(3, places.DistinctBy(place => place.Groups[1].Value).Count());
        Assert.Equal(3, Regex.Count(page, "\n<path d="));
        Assert.Contains("<h1>a &amp; b</h1>", page);
        Assert.Contains("<h2>Source: {}</h2>", page);
        Assert.DoesNotMatch("<script|src=|href=|https?:", page);
    }
}
