using PyFlink.Core.Resolution.Python.Standards;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>The dependencies of conda's environment.yml.</summary>
internal sealed class CondaEnvironment
{
    /// <summary>Parts of any environment, which no application would bundle.</summary>
    private static readonly string[] Tools = ["python", "pip", "setuptools", "wheel", "openjdk"];

    private readonly string _path;
    private readonly Parser _parser;
    private readonly List<string> _condaNames = [];

    public CondaEnvironment(string path, Location namedAt)
    {
        var text = TextFile.Read(path, namedAt);
        _path = path;
        _parser = new(new StringReader(text));
        try
        {
            ReadDocument();
        }
        catch (Exception exception) when (IsParseFailure(exception))
        {
            TextFile.RefuseConflictMarkers(text, path);
            throw Problems.UnreadableFile.Exception(
                new Location(path, (int)((exception as YamlException)?.Start.Line ?? 0)),
                "The file is not valid YAML.",
                "Indent with spaces, close every quote and bracket, "
                    + "and quote an entry that holds ': '."
            );
        }
    }

    /// <summary>The entries under <c>pip:</c>, which conda hands to pip as one file.</summary>
    public List<LogicalLine> PipLines { get; } = [];

    /// <summary>Says which of conda's own packages the application goes without.</summary>
    public void ReportCondaPackages(PythonRequest request)
    {
        var unread = _condaNames
            .Except(Tools)
            .Except(request.Target.Engine.PythonPackages.Select(package => package.Name))
            .Except(request.Target.Engine.ForbiddenPackages)
            .Except(request.Requirements.Select(each => each.Name))
            .ToList();
        if (unread.Count > 0)
        {
            request.Context.Log.Report(
                Problems.RequirementsNotRead.At(
                    new Location(_path),
                    $"conda's own packages are not bundled: {UnreadRequirements.Some(unread)}.",
                    "List those that the job needs under 'pip:', by their names on PyPI."
                )
            );
        }
    }

    private static bool IsParseFailure(Exception exception) =>
        exception
            is YamlException
                or InvalidOperationException
                or ArgumentException
                or FormatException
                or OverflowException;

    private void ReadDocument()
    {
        _parser.Consume<StreamStart>();
        var isMapping =
            _parser.TryConsume<DocumentStart>(out _) && _parser.TryConsume<MappingStart>(out _);
        if (!isMapping || !ReadList("dependencies", ReadDependency))
        {
            throw Problems.InvalidRequirement.Exception(
                new Location(_path),
                "The file has no 'dependencies' list, so it is not a conda environment.",
                "Name a requirements file, or what `conda env export` writes."
            );
        }
    }

    /// <summary>Reads the rest of a mapping, and the list under one of its keys.</summary>
    /// <returns>Whether it has the key.</returns>
    private bool ReadList(string key, Action readEntry)
    {
        var isFound = false;
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            if (_parser.Consume<Scalar>().Value != key)
            {
                _parser.SkipThisAndNestedEvents();
                continue;
            }

            isFound = true;
            if (_parser.TryConsume<SequenceStart>(out _))
            {
                while (!_parser.TryConsume<SequenceEnd>(out _))
                {
                    readEntry();
                }
            }
            else if (!_parser.TryConsume<Scalar>(out var scalar) || scalar.Value.Length > 0)
            {
                throw Misshapen($"'{key}' is not a list.", scalar);
            }
        }

        return isFound;
    }

    private void ReadDependency()
    {
        if (_parser.TryConsume<MappingStart>(out var start))
        {
            if (!ReadList("pip", ReadPipLine))
            {
                throw Misshapen("Only 'pip:' may stand before a colon among the packages.", start);
            }

            return;
        }

        // As in conda-forge::numpy=1.26.
        var name = new Standards.Scanner(ReadText().Value.Split("::")[^1]).TakeName();
        _condaNames.Add(PackageName.Normalize(name));
    }

    private void ReadPipLine()
    {
        var entry = ReadText();
        PipLines.Add(new(entry.Value.Trim(), new(_path, (int)entry.Start.Line)));
    }

    private Scalar ReadText() =>
        _parser.TryConsume<Scalar>(out var scalar)
            ? scalar
            : throw Misshapen("The entry is not a line of text.", null);

    private DiagnosticException Misshapen(string cause, ParsingEvent? at) =>
        Problems.InvalidRequirement.Exception(
            new Location(_path, (int)((at ?? _parser.Current)?.Start.Line ?? 0)),
            cause,
            "Write each package on a line of its own, as '- name==1.2', indented under its key."
        );
}
