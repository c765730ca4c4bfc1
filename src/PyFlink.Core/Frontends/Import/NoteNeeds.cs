using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Rules.Code;
using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Frontends.Studio.Generation;
using PyFlink.Core.Frontends.Studio.Notes;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Platforms.ManagedFlink;
using PyFlink.Core.Resolution.Connectors;

namespace PyFlink.Core.Frontends.Import;

/// <summary>What a note's code shows that it needs. Studio keeps that in the notebook's configuration, which an export lacks.</summary>
internal sealed class NoteNeeds
{
    /// <summary>The newest runtime whose Kinesis connector takes the option <c>stream</c>, as Studio's does.</summary>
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
        _target = _options.Exists(option =>
            option is { IsConnector: true, Value: "kinesis" }
            && option.Sibling("stream") is not null
        )
            ? ServiceRuntimes.Named(FlinkWithStreamOption)
            : usual;
    }

    public Engine Engine => _target.Engine;

    public IEnumerable<string> Connectors() =>
        _options
            .Select(option =>
                option.NamesFactory ? Connector.WithIdentifier(option.Value ?? "")
                : option.Value == "AWS_MSK_IAM" ? Connector.Named("msk-iam")
                : null
            )
            .Where(connector => connector?.ReleaseFor(Engine) is not null)
            .Select(connector => connector!.Name)
            .Distinct();

    /// <summary>The JDBC drivers of the tables' URLs, as coordinates.</summary>
    public IEnumerable<string> Drivers() =>
        DataTable
            .Read("jdbc-drivers.tsv")
            .Where(row =>
                _options.Exists(option =>
                    option.Written.StartsWith($"jdbc:{row["scheme"]}:", StringComparison.Ordinal)
                )
            )
            .Select(row => $"{row["artifact"]}:{row["version"]}");

    /// <summary>The packages that go by the names of the imports which neither the runtime nor the project's folder has.</summary>
    public IEnumerable<string> Packages(string folder)
    {
        var provided = ImportRule.ModulesOf(_target);
        return _script
            .Imports.Where(import =>
                import is { IsGuarded: false, IsRelative: false, Site.MayRun: true }
            )
            .Select(import => import.TopLevel)
            .Where(module =>
                !provided.Contains(module)
                && module.All(each => char.IsAsciiLetterOrDigit(each) || each == '_')
            )
            .Where(module =>
                !Directory.Exists(Path.Combine(folder, module))
                && !File.Exists(Path.Combine(folder, module + ".py"))
            )
            .Select(ImportRule.PackageOf)
            .Distinct();
    }
}
