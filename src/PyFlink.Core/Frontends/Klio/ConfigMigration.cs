using PyFlink.Core.Frontends.Klio.Editing;
using YamlDotNet.Core.Events;
using static PyFlink.Core.Frontends.Klio.JobConfig;

namespace PyFlink.Core.Frontends.Klio;

/// <summary>Edits klio-job.yaml as text, since it is a template and holds comments.</summary>
internal sealed class ConfigMigration(JobConfig config)
{
    /// <summary>A key may be repeated, and the file is parsed again after each removal.</summary>
    private const int MaximumRemovals = 10;

    private readonly string _text = config.Text;
    private readonly YamlNode _options = config.Options;

    /// <summary>The text for FnAPI. An edit that would change anything else is refused.</summary>
    public static string Migrate(JobConfig original)
    {
        var options = original.Options;
        var edited = original;
        for (var i = 0; i < MaximumRemovals; i++)
        {
            var (key, value) = edited.Options.Entries.FirstOrDefault(IsObsolete);
            if (key is null)
            {
                break;
            }

            edited = original.Reread(new ConfigMigration(edited).Without(key, value))
                ?? throw original.NotEditable(
                    options,
                    "the rest of the file depends on a key that must go"
                );
        }

        if (ObsoleteKeys.Any(key => edited.Find(key) is not null))
        {
            var reason = "a key that must go is merged in from elsewhere, or repeated many times";
            throw original.NotEditable(options["<<"] ?? options, reason);
        }

        var text = new ConfigMigration(edited).WithFnApi();
        if (original.Reread(text) is not { } result || !IsSameButForFnApi(original, result))
        {
            var at = original.Find(Experiments) ?? options;
            throw original.NotEditable(at, "its layout is not one that is known");
        }

        return text;
    }

    private static bool IsObsolete((YamlNode Key, YamlNode Value) entry) =>
        ObsoleteKeys.Contains(entry.Key.Value);

    private static bool IsSameButForFnApi(JobConfig before, JobConfig after) =>
        after.ExperimentNames.Distinct().SequenceEqual(before.ExperimentNames.Union([FnApi]))
        && Outline(after, after.Root).SequenceEqual(Outline(before, before.Root));

    /// <summary>A node's meaning, less the keys that the migration changes.</summary>
    private static IEnumerable<string?> Outline(JobConfig config, YamlNode node)
    {
        IEnumerable<YamlNode> children = node.Children;
        if (ReferenceEquals(node, config.Options))
        {
            children = node
                .Entries.Where(entry => entry.Key.Value != Experiments && !IsObsolete(entry))
                .SelectMany(entry => new[] { entry.Key, entry.Value });
        }

        var inner = children.SelectMany(child => Outline(config, child));
        return [node.Event.GetType().Name, node.Value, .. inner, "end"];
    }

    private string Without(YamlNode key, YamlNode value)
    {
        if (!_options.IsFlow)
        {
            var end = _text.NextLine(Math.Max(key.End, value.End - 1));
            return _text.Splice(_text.LineStart(key.Start), end);
        }

        var next = _options.Children.FirstOrDefault(node => node.Start > value.End);
        var previous = _options.Children.LastOrDefault(node => node.End < key.Start);
        return next is null
            ? _text.Splice(previous?.End ?? key.Start, value.End)
            : _text.Splice(key.Start, next.Start);
    }

    private string WithFnApi()
    {
        if (config.ExperimentNames.Contains(FnApi))
        {
            return _text;
        }

        var (key, list) = _options.Entry(Experiments);
        if (list is null)
        {
            return config.Find(Experiments) is { } merged
                ? throw config.NotEditable(merged, $"{Experiments} is merged in from elsewhere")
                : WithNewList();
        }

        if (list.IsNull)
        {
            return list.Value is "" && !_options.IsFlow
                ? InsertAfter(key, $"{IndentOf(key)}  - {FnApi}")
                : _text.Splice(list.Start, list.End, $"[{FnApi}]");
        }

        if (list.Event is not SequenceStart)
        {
            var found = list.Target is null ? "not a list" : "an alias";
            throw config.NotEditable(list, $"{Experiments} is {found}");
        }

        if (list.Children is not [.., var last])
        {
            return _text.Insert(list.End - 1, FnApi);
        }

        var quote = _text.ElementAtOrDefault(last.Start);
        var item = quote is '"' or '\'' ? quote + FnApi + quote : FnApi;
        return list.IsFlow
            ? _text.Insert(last.End, ", " + item)
            : InsertAfter(last, $"{IndentOf(last)}- {item}");
    }

    /// <summary>It goes after the image, where Klio's own template has it.</summary>
    private string WithNewList()
    {
        var (key, value) = _options[Image] is null
            ? _options.Entries.Last()
            : _options.Entry(Image);
        return _options.IsFlow
            ? _text.Insert(value.End, $", {Experiments}: [{FnApi}]")
            : InsertAfter(value, $"{IndentOf(key)}{Experiments}:", $"{IndentOf(key)}  - {FnApi}");
    }

    private string InsertAfter(YamlNode node, params string[] lines) =>
        _text.InsertLines(_text.NextLine(Math.Max(0, node.End - 1)), lines);

    private string IndentOf(YamlNode node) =>
        new([.. _text.LineAt(node.Start).TakeWhile(letter => letter == ' ')]);
}
