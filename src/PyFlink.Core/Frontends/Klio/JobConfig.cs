using PyFlink.Core.Frontends.Klio.Editing;
using YamlDotNet.Core.Events;

namespace PyFlink.Core.Frontends.Klio;

/// <summary>klio-job.yaml. It is edited as text, since it is a template and holds its owner's comments.</summary>
internal sealed class JobConfig
{
    private const string Section = "pipeline_options";
    private const string Experiments = "experiments";
    private const string FnApi = "beam_fn_api";
    private const string Image = "worker_harness_container_image";

    /// <summary>A key may be repeated, and the file is parsed again after each removal.</summary>
    private const int MaximumRemovals = 10;

    /// <summary>Klio refuses to run with either beside FnAPI.</summary>
    private static readonly string[] Obsolete = ["setup_file", "requirements_file"];

    private readonly string _path;
    private readonly string _text;
    private readonly YamlNode _root;
    private readonly YamlNode _options;

    public JobConfig(string text, string path)
    {
        (_text, _path) = (text, path);
        var root = YamlNode.Parse(text, path);
        if (root?[Section] is not { IsNull: false } options)
        {
            throw NoImage(new(path));
        }

        (_root, _options) = (root, options);
        if (options.Event is not MappingStart)
        {
            throw NotEditable(
                options,
                $"{Section} is {(options.Target is null ? "not a mapping" : "an alias")}"
            );
        }
    }

    public Stated? SetupFile => Read(Obsolete[0]);

    public Stated? RequirementsFile => Read(Obsolete[1]);

    /// <summary>Reports what Klio would object to once the job uses FnAPI.</summary>
    public void Check(DiagnosticLog log)
    {
        var image = Read(Image)
            ?? throw NoImage(
                new(_path, _root.Entries.Last(entry => entry.Key.Value == Section).Key.Line)
            );
        if (image.Value.Split('/') is [var registry, _, ..] && registry.Contains(':'))
        {
            log.Report(
                Problems.WorkerImageWithPort.At(
                    image.Location,
                    $"Under FnAPI, Klio cuts the image's name at its first colon, which here is in '{registry}'.",
                    "Use a registry without a port."
                )
            );
        }

        if (
            Read("streaming") is { } streaming
            && streaming.Value.ToLowerInvariant() is "false" or "no" or "off"
        )
        {
            log.Report(
                Problems.BatchJobOnFnApi.At(
                    streaming.Location,
                    "This is a batch job, and Klio warns that its FnAPI support for those is unfinished.",
                    "Try the job before you rely on it."
                )
            );
        }
    }

    /// <summary>The text for FnAPI. It is parsed again and compared, so an edit that would change anything else is refused.</summary>
    public string Migrate()
    {
        var edited = this;
        try
        {
            for (
                var left = MaximumRemovals;
                left > 0 && edited.FirstObsolete() is ({ } key, { } value);
                left--
            )
            {
                edited = new(edited.Without(key, value), _path);
            }
        }
        catch (DiagnosticException)
        {
            throw NotEditable(_options, "the rest of the file depends on a key that must go");
        }

        if (Obsolete.Any(key => edited.Find(key) is not null))
        {
            throw NotEditable(
                _options["<<"] ?? _options,
                "a key that must go is merged in from elsewhere, or repeated many times"
            );
        }

        var text = edited.WithFnApi();
        return IsSameButForFnApi(text)
            ? text
            : throw NotEditable(
                Find(Experiments) ?? _options,
                "its layout is not one that is known"
            );
    }

    private (YamlNode Key, YamlNode Value) FirstObsolete() =>
        _options.Entries.FirstOrDefault(entry => Obsolete.Contains(entry.Key.Value));

    private string Without(YamlNode key, YamlNode value)
    {
        if (!_options.IsFlow)
        {
            return _text.Splice(
                _text.LineStart(key.Start),
                _text.NextLine(Math.Max(key.End, value.End - 1))
            );
        }

        return _options.Children.FirstOrDefault(node => node.Start > value.End) is { } next
            ? _text.Splice(key.Start, next.Start)
            : _text.Splice(
                _options.Children.LastOrDefault(node => node.End < key.Start)?.End ?? key.Start,
                value.End
            );
    }

    private string WithFnApi()
    {
        if (ExperimentNames().Contains(FnApi))
        {
            return _text;
        }

        var (key, list) = _options.Entries.LastOrDefault(entry => entry.Key.Value == Experiments);
        return list switch
        {
            null when Find(Experiments) is { } merged => throw NotEditable(
                merged,
                $"{Experiments} is merged in from elsewhere"
            ),
            null => WithNewList(),
            { IsNull: true, Value: "" } when !_options.IsFlow => InsertAfter(
                key,
                $"{IndentOf(key)}  - {FnApi}"
            ),
            { IsNull: true } => _text.Splice(list.Start, list.End, $"[{FnApi}]"),
            { Event: SequenceStart, IsFlow: true, Children: [] } => _text.Insert(
                list.End - 1,
                FnApi
            ),
            { Event: SequenceStart, IsFlow: true, Children: [.., var last] } => _text.Insert(
                last.End,
                ", " + QuotedLike(last)
            ),
            { Event: SequenceStart, Children: [.., var last] } => InsertAfter(
                last,
                $"{IndentOf(last)}- {QuotedLike(last)}"
            ),
            _ => throw NotEditable(
                list,
                $"{Experiments} is {(list.Target is null ? "not a list" : "an alias")}"
            ),
        };
    }

    /// <summary>It goes after the image, where Klio's own template has it.</summary>
    private string WithNewList()
    {
        var (key, value) = _options.Entries.LastOrDefault(
            entry => entry.Key.Value == Image,
            _options.Entries.Last()
        );
        return _options.IsFlow
            ? _text.Insert(value.End, $", {Experiments}: [{FnApi}]")
            : InsertAfter(value, $"{IndentOf(key)}{Experiments}:", $"{IndentOf(key)}  - {FnApi}");
    }

    private string InsertAfter(YamlNode node, params string[] lines) =>
        _text.InsertLines(_text.NextLine(Math.Max(0, node.End - 1)), lines);

    private string IndentOf(YamlNode node) =>
        new([.. _text.LineAt(node.Start).TakeWhile(letter => letter == ' ')]);

    private string QuotedLike(YamlNode node) =>
        _text.ElementAtOrDefault(node.Start) is ('"' or '\'') and var quote
            ? quote + FnApi + quote
            : FnApi;

    private List<string?> ExperimentNames() =>
        Find(Experiments) is { } list
            ? [.. (list.Target ?? list).Children.Select(item => item.Value)]
            : [];

    private bool IsSameButForFnApi(string text)
    {
        try
        {
            var edited = new JobConfig(text, _path);
            return edited
                    .ExperimentNames()
                    .Distinct()
                    .SequenceEqual(ExperimentNames().Union([FnApi]))
                && edited.Outline(edited._root).SequenceEqual(Outline(_root));
        }
        catch (DiagnosticException)
        {
            return false;
        }
    }

    /// <summary>The document's meaning, less the keys that the migration changes.</summary>
    private IEnumerable<string?> Outline(YamlNode node)
    {
        var children = ReferenceEquals(node, _options)
            ? node
                .Entries.Where(entry =>
                    entry.Key.Value != Experiments && !Obsolete.Contains(entry.Key.Value)
                )
                .SelectMany(entry => new[] { entry.Key, entry.Value })
            : node.Children;
        return [node.Event.GetType().Name, node.Value, .. children.SelectMany(Outline), "end"];
    }

    private Stated? Read(string key) =>
        Find(key) is { IsNull: false, Value.Length: > 0 } node
            ? new(node.Value, new(_path, node.Line))
            : null;

    /// <summary>An option, whether it stands in the section or is merged into it with <c>&lt;&lt;</c>.</summary>
    private YamlNode? Find(string key)
    {
        var seen = new HashSet<YamlNode>(ReferenceEqualityComparer.Instance);
        for (var pending = new Queue<YamlNode>([_options]); pending.TryDequeue(out var node); )
        {
            node = node.Target ?? node;
            if (node[key] is { } value)
            {
                return value;
            }

            var merged =
                !seen.Add(node) ? []
                : node.Event is SequenceStart ? node.Children
                : node["<<"] is { } source ? [source]
                : [];
            merged.ToList().ForEach(pending.Enqueue);
        }

        return null;
    }

    private static DiagnosticException NoImage(Location location) =>
        Problems.MissingWorkerImage.Exception(
            location,
            "Under FnAPI the workers run the job's own image, and the job names none.",
            $"Add '{Image}: gcr.io/<project>/<image>' under {Section}."
        );

    private DiagnosticException NotEditable(YamlNode node, string reason) =>
        Problems.KlioConfigNotEditable.Exception(
            new(_path, node.Line),
            $"The file cannot be edited safely: {reason}.",
            $"Under {Section}, remove {Wording.List(Obsolete)} and list {FnApi} in {Experiments} by hand. Then run this again."
        );
}
