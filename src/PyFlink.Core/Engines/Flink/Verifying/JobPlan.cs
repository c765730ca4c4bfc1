using System.Text.Json.Nodes;

namespace PyFlink.Core.Engines.Flink.Verifying;

/// <param name="From">The id of the operator that sends the records.</param>
/// <param name="Strategy">How they are spread, such as FORWARD or HASH.</param>
internal sealed record OperatorInput(int From, string Strategy);

/// <param name="Description">What it computes, in Flink's words.</param>
internal sealed record Operator(
    int Id,
    string Name,
    string Description,
    IReadOnlyList<OperatorInput> Inputs
);

/// <summary>A job's operators, each after those that feed it.</summary>
internal sealed record JobPlan(IReadOnlyList<Operator> Operators)
{
    private const string FileName = "plan.json";

    public static bool IsIn(string folder) => File.Exists(Path.Combine(folder, FileName));

    /// <summary>Reads what WebSubmission.java has written.</summary>
    public static JobPlan Read(string folder) =>
        Parse(JsonFile.Read(Path.Combine(folder, FileName)));

    /// <param name="json">As <c>StreamGraph.getStreamingPlanAsJSON</c> gives it.</param>
    public static JobPlan Parse(JsonNode json)
    {
        var all = json.Member("nodes")
            .Elements()
            .Select(ReadOperator)
            .ToDictionary(each => each.Id);
        var ordered = new List<Operator>();
        var seen = new HashSet<int>();
        void Visit(int id)
        {
            if (seen.Add(id) && all.TryGetValue(id, out var found))
            {
                found.Inputs.ToList().ForEach(input => Visit(input.From));
                ordered.Add(found);
            }
        }

        all.Keys.Order().ToList().ForEach(Visit);
        return new(ordered);
    }

    /// <summary>A numbered line for each operator, with the numbers of its inputs.</summary>
    public IEnumerable<string> Describe()
    {
        var numbers = Operators.Index().ToDictionary(each => each.Item.Id, each => each.Index + 1);
        foreach (var each in Operators)
        {
            var inputs = each.Inputs.Select(input => $"{numbers.GetValueOrDefault(input.From)}");
            var from = each.Inputs is [] ? "" : $"  (from {Wording.List(inputs)})";
            yield return $"{numbers[each.Id], 3}. {each.Name.ReplaceLineEndings(" ")}{from}";
        }
    }

    private static Operator ReadOperator(JsonNode node)
    {
        var inputs = node.Member("predecessors")
            .Elements()
            .Select(input => new OperatorInput(
                (int)input["id"]!,
                input.Text("ship_strategy") ?? ""
            ));
        return new(
            (int)node["id"]!,
            node.Text("type") ?? "",
            node.Text("contents") ?? "",
            [.. inputs]
        );
    }
}
