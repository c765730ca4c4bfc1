using System.Net;

namespace PyFlink.Core.Engines.Flink.Verifying;

/// <summary>
/// Draws a job's graph, from top to bottom, as one page that needs no other file.
/// </summary>
internal sealed class JobPicture
{
    private const int BoxWidth = 300;
    private const int BoxHeight = 104;
    private const int ColumnWidth = BoxWidth + 32;
    private const int RowHeight = BoxHeight + 56;

    /// <summary>Room on the right for the edges that pass a row by.</summary>
    private const int Margin = 120;

    private readonly Dictionary<int, (int X, int Y)> _corners = [];
    private readonly JobPlan _plan;
    private readonly int _width;
    private readonly int _height;

    public JobPicture(JobPlan plan)
    {
        _plan = plan;
        var rows = Rows(plan);
        var columns = rows.Select(row => row.Count).DefaultIfEmpty().Max();
        _width = (columns * ColumnWidth) + Margin;
        _height = rows.Count * RowHeight;
        foreach (var (depth, row) in rows.Index())
        {
            var left = (columns - row.Count) * ColumnWidth / 2;
            foreach (var (column, each) in row.OrderBy(CentreOfInputs).ToList().Index())
            {
                _corners[each.Id] = (left + (column * ColumnWidth), depth * RowHeight);
            }
        }
    }

    public string ToHtml(string title)
    {
        var edges = _plan.Operators.SelectMany(each =>
            each.Inputs.Select(input => Edge(input, each))
        );
        var parts = DataTable.ReadText("job-graph.html").Split("{}");
        string[] values =
        [
            Encode(title),
            Encode(title),
            $"width:{_width}px;height:{_height}px",
            string.Concat(edges),
            string.Concat(_plan.Operators.Select(Box)),
            "",
        ];
        return string.Concat(parts.Zip(values, string.Concat));
    }

    /// <summary>An operator stands one row below the lowest of its inputs.</summary>
    private static List<List<Operator>> Rows(JobPlan plan)
    {
        var depths = new Dictionary<int, int>();
        foreach (var each in plan.Operators)
        {
            var above = each.Inputs.Select(input => depths.GetValueOrDefault(input.From) + 1);
            depths[each.Id] = above.DefaultIfEmpty().Max();
        }

        var rows = plan.Operators.GroupBy(each => depths[each.Id]).OrderBy(row => row.Key);
        return [.. rows.Select(row => row.ToList())];
    }

    private static string Encode(string text) => WebUtility.HtmlEncode(text);

    /// <summary>Ordering a row by this keeps most edges from crossing.</summary>
    private double CentreOfInputs(Operator each) =>
        each
            .Inputs.Select(input => _corners.GetValueOrDefault(input.From).X)
            .DefaultIfEmpty()
            .Average();

    private string Box(Operator each)
    {
        var (x, y) = _corners[each.Id];
        var isSink = !_plan.Operators.Any(other =>
            other.Inputs.Any(input => input.From == each.Id)
        );
        var kind = each.Inputs is [] || isSink ? "end" : "inner";
        var text = Encode(each.Description);
        var place = $"left:{x}px;top:{y}px;width:{BoxWidth}px;height:{BoxHeight}px";
        return $"<section class=\"{kind}\" style=\"{place}\" title=\"{text}\">"
            + $"<h2>{Encode(each.Name)}</h2><p>{(each.Description == each.Name ? "" : text)}</p>"
            + "</section>\n";
    }

    private string Edge(OperatorInput input, Operator target)
    {
        var (from, to) = (_corners.GetValueOrDefault(input.From), _corners[target.Id]);
        var (x1, y1) = (from.X + (BoxWidth / 2), from.Y + BoxHeight);
        var (x2, y2) = (to.X + (BoxWidth / 2), to.Y);
        var path = $"M{x1} {y1}C{x1} {y1 + 30} {x2} {y2 - 40} {x2} {y2}";
        if (to.Y - from.Y > RowHeight)
        {
            // It goes round the rows between, in the gaps above and below them.
            var side = _width - (Margin / 2);
            path = $"M{x1} {y1}v16H{side}V{y2 - 34}H{x2}V{y2}";
        }

        var label = input.Strategy == "FORWARD" ? "" : Encode(input.Strategy);
        return $"<path d=\"{path}\"/><text x=\"{x2 + 10}\" y=\"{y2 - 12}\">{label}</text>\n";
    }
}
