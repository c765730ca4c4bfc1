using PyFlink.Core.Frontends.Klio.Editing;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Frontends.Klio;

/// <summary>
/// job-requirements.txt with the files that it includes. It is only scanned, since whatever pip
/// accepts must pass, and the resolver's reader refuses what it cannot resolve.
/// </summary>
internal sealed class JobRequirements
{
    public const string FileName = "job-requirements.txt";

    private readonly JobFile _file;
    private readonly string _folder;
    private readonly List<string> _lines = [];

    public JobRequirements(JobFile file)
    {
        _file = file;
        _folder = Path.GetDirectoryName(file.Path)!;
        Scan(file.Text, _folder);
    }

    /// <summary>What pip opens, as seen from the job's folder. "." is the job itself.</summary>
    public List<string> LocalPaths { get; } = [FileName];

    /// <summary>Appends the lines that say something new.</summary>
    public void Add(IReadOnlyList<Stated> lines, DiagnosticLog log)
    {
        // Options go first, since an include may already list the rest.
        foreach (var (option, _) in lines.Where(line => IsOption(line.Value)))
        {
            var isOwnFile =
                Options(option) is [{ Option: PipInstall.Requirement, Value: { } path }]
                && Relative(path, _folder) == FileName;
            if (!isOwnFile && IsNew(option))
            {
                Append(option);
            }
        }

        var listed = _lines.ToLookup(NameOf);
        foreach (var line in lines.Where(line => !IsOption(line.Value) && IsNew(line.Value)))
        {
            var wanted = Canonical(line.Value);
            if (NameOf(wanted) is not { } name || !listed.Contains(name))
            {
                Append(line.Value);
            }
            else if (!listed[name].Any(known => Covers(known, wanted)))
            {
                var cause =
                    $"This asks for '{line.Value}', "
                    + $"and {FileName} for '{listed[name].First()}', which is kept.";
                var fix = $"If that is not enough, change {FileName}.";
                log.Report(Problems.RequirementDiffers.At(line.Location, cause, fix));
            }
        }
    }

    /// <summary>A range is met by any version that the file chose, but a pin is not.</summary>
    private static bool Covers(string known, string wanted)
    {
        static string Between(string text, string start, string end) =>
            text.Split(';')[0].Split(start, 2) is [_, var rest] ? rest.Split(end)[0] : "";

        var extras = Between(wanted, "[", "]").Split(',', StringSplitOptions.RemoveEmptyEntries);
        var pin = Between(wanted, "==", ",");
        var isRange = wanted.Split(';')[0].AsSpan().ContainsAny("<>~!");
        return extras.All(Between(known, "[", "]").Split(',').Contains)
            && (pin is "" || pin == Between(known, "==", "--"))
            && (!isRange || known.AsSpan().ContainsAny("<>=@"));
    }

    private bool IsNew(string line) => !_lines.Contains(Canonical(line));

    private void Append(string line)
    {
        var isContinued = _file.Text.TrimEnd('\r', '\n').EndsWith('\\');
        _file.Text = _file.Text.InsertLines(_file.Text.Length, isContinued ? ["", line] : [line]);
        Scan(line, _folder);
    }

    private void Scan(string text, string folder)
    {
        var joined = text.Replace("\\\r\n", "").Replace("\\\n", "").Replace('\t', ' ');
        var lines = TextFile.Lines(joined).Select(line => (" " + line).Split(" #")[0].Trim());
        foreach (var line in lines.Where(line => line.Length > 0))
        {
            _lines.Add(Canonical(line));
            var (option, path) = FileNamedBy(line);
            var isRemote = line.Contains("://") || line.Contains("git+");
            if (isRemote || path is null or "" || path.Contains('\0'))
            {
                continue;
            }

            var isInclude = option is PipInstall.Requirement or PipInstall.Constraint;
            var relative = Relative(path.Replace("file:", ""), isInclude ? folder : _folder);
            if (!LocalPaths.Contains(relative))
            {
                LocalPaths.Add(relative);
                var included = Path.Combine(_folder, relative);
                if (option is PipInstall.Requirement && File.Exists(included))
                {
                    Scan(new JobFile(included).Text, Path.GetDirectoryName(included)!);
                }
            }
        }
    }

    private static (string? Option, string? Path) FileNamedBy(string line)
    {
        if (IsOption(line))
        {
            var first = Options(line)[0];
            return PipInstall.FileOptions.Contains(first.Option)
                ? (first.Option, first.Value)
                : default;
        }

        var target = line.Split(';', '[')[0].Split(" --")[0].Split('@')[^1].Trim();
        var isArchive = Path.GetExtension(target) is ".whl" or ".gz" or ".zip";
        return (null, isArchive || target.StartsWith('.') || target.Contains('/') ? target : null);
    }

    private string Relative(string path, string from)
    {
        var relative = Path.GetRelativePath(_folder, Path.GetFullPath(path, from));
        return path.StartsWith('/') ? path : relative.Replace('\\', '/').TrimEnd('/');
    }

    private static bool IsOption(string line) => line.StartsWith('-');

    private static List<PipArgument> Options(string line) =>
        PipInstall.Arguments(line.Split(' ', StringSplitOptions.RemoveEmptyEntries));

    /// <summary>One spelling for lines that mean the same.</summary>
    private static string Canonical(string line) =>
        IsOption(line)
            ? string.Join(' ', Options(line).Select(each => $"{each.Option} {each.Value}"))
            : line.Replace(" ", "").Replace('"', '\'');

    private static string? NameOf(string line)
    {
        if (line.Split("#egg=") is [_, var egg])
        {
            line = egg;
        }
        else if (line.EndsWith(".whl", StringComparison.Ordinal) && !line.Contains('@'))
        {
            line = line.Split('/')[^1].Split('-')[0];
        }

        var name = line.Split([.. "[<>=!~;@(&"])[0];
        return PackageName.IsValid(name) ? PackageName.Normalize(name) : null;
    }
}
