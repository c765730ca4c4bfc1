using PyFlink.Core.Frontends.Klio.Editing;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Frontends.Klio;

/// <summary>
/// job-requirements.txt with the files that it includes. It is only scanned: whatever pip accepts must pass, and nothing is resolved.
/// </summary>
internal sealed class JobRequirements
{
    public const string FileName = "job-requirements.txt";

    private readonly string _folder;
    private readonly List<string> _lines = [];

    public JobRequirements(JobFile file)
    {
        (File, _folder) = (file, Path.GetDirectoryName(file.Path)!);
        Scan(file.Text, _folder);
    }

    public JobFile File { get; private set; }

    /// <summary>What pip opens when it installs them, as seen from the job's folder. "." is the job itself.</summary>
    public List<string> LocalPaths { get; } = [FileName];

    /// <summary>Appends the lines that say something new.</summary>
    public void Add(IEnumerable<Stated> lines, DiagnosticLog log)
    {
        // Includes go first, since they may already list the rest.
        foreach (var include in lines.Where(line => line.Value.StartsWith('-')))
        {
            var isOwnFile =
                Options(include.Value) is [{ Option: PipInstall.Requirement, Value: { } path }]
                && Relative(path, _folder) == FileName;
            if (!isOwnFile && !_lines.Contains(Canonical(include.Value)))
            {
                Append(include.Value);
            }
        }

        var listed = _lines.ToLookup(NameOf);
        foreach (
            var line in lines.Where(line =>
                !line.Value.StartsWith('-') && !_lines.Contains(Canonical(line.Value))
            )
        )
        {
            var wanted = Canonical(line.Value);
            if (NameOf(wanted) is not { } name || !listed.Contains(name))
            {
                Append(line.Value);
            }
            else if (!listed[name].Any(known => Covers(known, wanted)))
            {
                log.Report(
                    Problems.RequirementDiffers.At(
                        line.Location,
                        $"This asks for '{line.Value}', and {FileName} for '{listed[name].First()}', which is kept.",
                        $"If that is not enough, change {FileName}."
                    )
                );
            }
        }
    }

    /// <summary>A bare name is met by anything, and a range by any version that the file chose. A pin or extras must be repeated.</summary>
    private static bool Covers(string known, string wanted)
    {
        static string Part(string text, string start, string end) =>
            text.Split(';')[0].Split(start, 2) is [_, var rest] ? rest.Split(end)[0] : "";

        return Part(wanted, "[", "]")
                .Split(',', StringSplitOptions.RemoveEmptyEntries)
                .All(Part(known, "[", "]").Split(',').Contains)
            && (Part(wanted, "==", ",") is var pin && pin is "" || pin == Part(known, "==", "--"))
            && (
                !wanted.Split(';')[0].AsSpan().ContainsAny("<>~!")
                || known.AsSpan().ContainsAny("<>=@")
            );
    }

    private void Append(string line)
    {
        var isContinued = File.Text.TrimEnd('\r', '\n').EndsWith('\\');
        File = File with
        {
            Text = File.Text.InsertLines(File.Text.Length, isContinued ? ["", line] : [line]),
        };
        Scan(line, _folder);
    }

    private void Scan(string text, string folder)
    {
        var lines = TextFile
            .Lines(text.Replace("\\\r\n", "").Replace("\\\n", ""))
            .Select(line => (" " + line).Replace('\t', ' ').Split(" #")[0].Trim());
        foreach (var line in lines.Where(line => line.Length > 0))
        {
            _lines.Add(Canonical(line));
            var (option, path) =
                !line.StartsWith('-')
                    ? (null, line.Split(';', '[')[0].Split(" --")[0].Split('@')[^1].Trim())
                : Options(line) is [var first, ..] ? (first.Option, first.Value)
                : (null, null);
            var isInclude = option is PipInstall.Requirement or PipInstall.Constraint;
            var namesFile =
                isInclude
                || option is PipInstall.Editable or PipInstall.FindLinks
                || (option is null && LooksLikePath(path));
            if (
                !namesFile
                || path is null or ""
                || line.Contains("://")
                || line.Contains("git+")
                || path.Contains('\0')
            )
            {
                continue;
            }

            var relative = Relative(path.Replace("file:", ""), isInclude ? folder : _folder);
            if (!LocalPaths.Contains(relative))
            {
                LocalPaths.Add(relative);
                var included = Path.Combine(_folder, relative);
                if (option is PipInstall.Requirement && System.IO.File.Exists(included))
                {
                    Scan(JobFile.Read(included).Text, Path.GetDirectoryName(included)!);
                }
            }
        }
    }

    private static bool LooksLikePath(string? text) =>
        text is ['.', ..]
        || text?.Contains('/') == true
        || Path.GetExtension(text) is ".whl" or ".gz" or ".zip";

    private string Relative(string path, string from) =>
        path.StartsWith('/')
            ? path
            : Path.GetRelativePath(_folder, Path.GetFullPath(path, from))
                .Replace('\\', '/')
                .TrimEnd('/');

    private static List<PipArgument> Options(string line) =>
        PipInstall.Arguments(line.Split(' ', StringSplitOptions.RemoveEmptyEntries));

    /// <summary>One spelling for lines that mean the same.</summary>
    private static string Canonical(string line) =>
        line.StartsWith('-')
            ? string.Join(
                ' ',
                Options(line).Select(argument => $"{argument.Option} {argument.Value}")
            )
            : line.Replace(" ", "").Replace('"', '\'');

    private static string? NameOf(string line)
    {
        var name =
            line.Split("#egg=") is [_, var egg] ? egg
            : line.EndsWith(".whl", StringComparison.Ordinal) && !line.Contains('@')
                ? line.Split('/')[^1].Split('-')[0]
            : line;
        name = name.Split([.. "[<>=!~;@(&"])[0];
        return PackageName.IsValid(name) ? PackageName.Normalize(name) : null;
    }
}
