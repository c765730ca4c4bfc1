using YamlDotNet.Core.Events;

namespace PyFlink.Core.Frontends.Klio;

/// <summary>The pipeline options of klio-job.yaml.</summary>
internal sealed class JobConfig
{
    public const string Experiments = "experiments";
    public const string FnApi = "beam_fn_api";
    public const string Image = "worker_harness_container_image";
    private const string Section = "pipeline_options";

    /// <summary>Klio refuses to run with either beside FnAPI.</summary>
    public static readonly string[] ObsoleteKeys = ["setup_file", "requirements_file"];

    private readonly string _path;

    public JobConfig(string text, string path)
    {
        _path = path;
        Text = text;
        Root = YamlNode.Parse(text, path) ?? throw NoImage(new(path));
        Options = Root[Section] is { IsNull: false } options ? options : throw NoImage(new(path));
        if (Options.Event is not MappingStart)
        {
            var found = Options.Target is null ? "not a mapping" : "an alias";
            throw NotEditable(Options, $"{Section} is {found}");
        }
    }

    public string Text { get; }

    public YamlNode Root { get; }

    public YamlNode Options { get; }

    public Stated? SetupFile => Read("setup_file");

    public Stated? RequirementsFile => Read("requirements_file");

    public IEnumerable<string?> ExperimentNames =>
        Find(Experiments)?.Resolved.Children.Select(item => item.Value) ?? [];

    /// <summary>Reports what Klio would object to once the job uses FnAPI.</summary>
    public void Check(DiagnosticLog log)
    {
        var image = Read(Image) ?? throw NoImage(new(_path, Root.Entry(Section).Key.Line));
        if (image.Value.Split('/') is [var registry, _, ..] && registry.Contains(':'))
        {
            var cause =
                "Under FnAPI, Klio cuts the image's name at its first colon, "
                + $"which here is in '{registry}'.";
            var fix = "Use a registry without a port.";
            log.Report(Problems.WorkerImageWithPort.At(image.Location, cause, fix));
        }

        var streaming = Read("streaming");
        if (streaming?.Value.ToLowerInvariant() is "false" or "no" or "off")
        {
            var cause =
                "This is a batch job, "
                + "and Klio warns that its FnAPI support for those is unfinished.";
            var fix = "Try the job before you rely on it.";
            log.Report(Problems.BatchJobOnFnApi.At(streaming.Location, cause, fix));
        }
    }

    /// <summary>The file after an edit, or null if the edit broke it.</summary>
    public JobConfig? Reread(string text)
    {
        try
        {
            return new(text, _path);
        }
        catch (DiagnosticException)
        {
            return null;
        }
    }

    /// <summary>An option that stands in the section, or is merged into it.</summary>
    public YamlNode? Find(string key)
    {
        var seen = new HashSet<YamlNode>(ReferenceEqualityComparer.Instance);
        List<YamlNode> pending = [Options];
        for (var i = 0; i < pending.Count; i++)
        {
            var node = pending[i].Resolved;
            if (node[key] is { } value)
            {
                return value;
            }

            if (node["<<"] is { } source && seen.Add(node))
            {
                pending.Add(source);
            }
            else if (node.Event is SequenceStart && seen.Add(node))
            {
                pending.AddRange(node.Children);
            }
        }

        return null;
    }

    public DiagnosticException NotEditable(YamlNode node, string reason) =>
        Problems.KlioConfigNotEditable.Exception(
            new(_path, node.Line),
            $"The file cannot be edited safely: {reason}.",
            $"Under {Section}, remove {Wording.List(ObsoleteKeys)} and list {FnApi} "
                + $"in {Experiments} by hand. Then run this again."
        );

    private static DiagnosticException NoImage(Location location) =>
        Problems.MissingWorkerImage.Exception(
            location,
            "Under FnAPI the workers run the job's own image, and the job names none.",
            $"Add '{Image}: gcr.io/<project>/<image>' under {Section}."
        );

    private Stated? Read(string key) =>
        Find(key) is { IsNull: false, Value.Length: > 0 } node
            ? new(node.Value, new(_path, node.Line))
            : null;
}
