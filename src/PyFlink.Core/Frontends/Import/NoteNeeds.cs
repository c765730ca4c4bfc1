using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Rules.Code;
using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Frontends.Studio.Generation;
using PyFlink.Core.Frontends.Studio.Notes;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Platforms.ManagedFlink;
using PyFlink.Core.Resolution.Connectors;

namespace PyFlink.Core.Frontends.Import;

/// <summary>What a note's code needs. An export lacks Studio's own list of that.</summary>
internal sealed class NoteNeeds
{
    /// <summary>The last whose Kinesis connector takes <c>stream</c>, as Studio's does.</summary>
    private const string FlinkWithStreamOption = "1.18";

    private readonly Target _target;
    private readonly Script _script;
    private readonly List<Option> _options;

    public NoteNeeds(Note note)
    {
        var statements = PythonStatement.Parse(PythonScript.Generate(new(note)).Text);
        var usual = ServiceRuntimes.Default;
        _script = new(
            note.File,
            statements,
            new(statements, new(usual.PythonVersion, isEntry: true))
        )
        {
            Reach = Reach.Surely,
        };
        _options = PythonOptions.Read(_script).FindAll(option => option.Site.MayRun);
        var kinesis = _options.Where(option => option is { IsConnector: true, Value: "kinesis" });
        var hasStreamOption = kinesis.Any(option => option.Sibling("stream") is not null);
        _target = hasStreamOption ? ServiceRuntimes.Named(FlinkWithStreamOption) : usual;
    }

    public Engine Engine => _target.Engine;

    public List<string> Connectors() =>
        _options
            .Select(ConnectorOf)
            .Where(connector => connector?.ReleaseFor(Engine) is not null)
            .Select(connector => connector!.Name)
            .Distinct()
            .ToList();

    /// <summary>The JDBC drivers of the tables' URLs, as coordinates.</summary>
    public List<string> Drivers() =>
        DataTable
            .Read("jdbc-drivers.tsv")
            .Where(row => HasUrl($"jdbc:{row["scheme"]}:"))
            .Select(row => $"{row["artifact"]}:{row["version"]}")
            .ToList();

    /// <summary>The packages of the imports that the runtime and the folder lack.</summary>
    public List<string> Packages(string folder)
    {
        var provided = ImportRule.ModulesOf(_target);
        bool IsMissing(string module) =>
            !provided.Contains(module)
            && module.All(each => char.IsAsciiLetterOrDigit(each) || each == '_')
            && !Directory.Exists(Path.Combine(folder, module))
            && !File.Exists(Path.Combine(folder, module + ".py"));

        var modules = _script
            .Imports.Where(each =>
                each is { IsGuarded: false, IsRelative: false, Site.MayRun: true }
            )
            .Select(each => each.TopLevel);
        return [.. modules.Where(IsMissing).Select(ImportRule.PackageOf).Distinct()];
    }

    private static Connector? ConnectorOf(Option option) =>
        option switch
        {
            { NamesFactory: true } => Connector.WithIdentifier(option.Value ?? ""),
            { Value: "AWS_MSK_IAM" } => Connector.Named("msk-iam"),
            _ => null,
        };

    private bool HasUrl(string start) =>
        _options.Exists(option => option.Written.StartsWith(start, StringComparison.Ordinal));
}
