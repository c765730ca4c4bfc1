using PyFlink.Core.Formats.Sources;
using static PyFlink.Core.Frontends.Klio.Setup.PythonValue;

namespace PyFlink.Core.Frontends.Klio.Setup;

/// <summary>What a job's setup.py installs on a worker. The script is read, never run.</summary>
internal sealed class SetupScript
{
    /// <summary>A requirements file may hold these, so they move there.</summary>
    private static readonly string[] FileOptions =
    [
        PipInstall.Requirement,
        PipInstall.Constraint,
        PipInstall.Editable,
        PipInstall.FindLinks,
        "--index-url",
        "--extra-index-url",
        "--trusted-host",
        "--no-index",
        "--pre",
        "--no-binary",
        "--only-binary",
        "--prefer-binary",
    ];

    /// <summary>These do not change what ends up installed in a fresh image.</summary>
    private static readonly string[] IdleOptions =
    [
        "--default-timeout",
        "--timeout",
        "--retries",
        "--no-cache-dir",
        "--upgrade",
        "-U",
        "--quiet",
        "-q",
        "--verbose",
        "-v",
        "--disable-pip-version-check",
        "--progress-bar",
        "--no-input",
    ];

    private readonly string _path;
    private readonly PythonConstants _constants = new();
    private bool _sawUnknownCommand;

    public SetupScript(string text, string path)
    {
        _path = path;
        var tokens = PythonTokenizer.Tokenize(text);
        if (tokens.Find(token => token.Kind == TokenKind.Invalid) is { } invalid)
        {
            Leave(invalid.Line, $"The script is not valid Python. {invalid.Value}");
            return;
        }

        var statements = PythonStatement.Parse(tokens);
        foreach (var statement in statements)
        {
            _constants.Follow(statement);
            ReadSetupCall(statement);
        }

        // Klio's template has APT_COMMANDS and REQUIREMENTS_COMMANDS, and Beam's example CUSTOM_COMMANDS.
        var commands = _constants
            .Variables.Where(each => each.Key.EndsWith("_COMMANDS", StringComparison.Ordinal))
            .SelectMany(each => each.Value.Elements)
            .Distinct()
            .ToList();
        commands.ForEach(ReadCommand);
        FindStrayCommands(
            statements,
            [.. commands.SelectMany(command => command.Elements).Select(word => word.Line)]
        );
    }

    public List<AptCommand> AptInstalls { get; } = [];

    /// <summary>Lines for job-requirements.txt: requirements and pip's options.</summary>
    public List<Stated> Requirements { get; } = [];

    /// <summary>The modules and data files that it ships to the workers.</summary>
    public List<Stated> Files { get; } = [];

    /// <summary>A sentence for each thing that it does and that the lists above do not cover.</summary>
    public List<Stated> LeftBehind { get; } = [];

    public static SetupScript Read(string path)
    {
        var script = new SetupScript(
            PythonFile.Decode(
                TextFile.ReadBytes(path, maximumBytes: Editing.JobFile.MaximumBytes),
                path
            ),
            path
        );
        foreach (
            var (name, key) in new[]
            {
                ("setup.cfg", "install_requires"),
                ("pyproject.toml", "dependencies"),
            }
        )
        {
            var declared = Path.Combine(Path.GetDirectoryName(path)!, name);
            var lines = File.Exists(declared) ? TextFile.Lines(TextFile.Read(declared)) : [];
            if (
                Array.FindIndex(lines, line => line.Split('=')[0].Trim() == key)
                is >= 0
                    and var index
            )
            {
                script.LeftBehind.Add(
                    new($"Requirements in {name} are not read.", new(declared, index + 1))
                );
            }
        }

        return script;
    }

    private void ReadSetupCall(PythonStatement statement)
    {
        var tokens = statement.Tokens;
        var name = statement.IsHeader ? -1 : tokens.ToList().FindIndex(token => token.Is("setup"));
        if (name < 0 || tokens.ElementAtOrDefault(name + 1)?.Is("(") != true)
        {
            return;
        }

        foreach (
            var argument in PythonConstants.Split(PythonConstants.Inside(tokens, name + 1), ",")
        )
        {
            var values = argument is [_, { Text: "=" }, .. var value and [_, ..]]
                ? _constants.Evaluate(value).Elements
                : [];
            switch (argument[0].Text)
            {
                case "install_requires":
                    values.ToList().ForEach(ReadRequirement);
                    break;
                case "py_modules":
                    Files.AddRange(
                        values
                            .OfType<Text>()
                            .Select(module =>
                                At(module.Line, module.Value.Replace('.', '/') + ".py")
                            )
                    );
                    break;
                case "data_files":
                    Files.AddRange(
                        values
                            .SelectMany(entry =>
                                entry.Elements is [_, var files] ? files.Elements : [entry]
                            )
                            .OfType<Text>()
                            .Select(file => At(file.Line, file.Value))
                    );
                    break;
                case "**":
                    Leave(
                        argument[0].Line,
                        "The arguments of setup() are computed when the script runs."
                    );
                    break;
            }
        }
    }

    private void ReadRequirement(PythonValue value)
    {
        if (value is Text text)
        {
            Requirements.AddRange(
                TextFile
                    .Lines(text.Value)
                    .Select(line => line.Trim().TrimEnd('\\'))
                    .Where(line => line is [not '#', ..])
                    .Select(line => At(text.Line, line))
            );
        }
        else if (
            value is not Computed computed
            || !computed.Code.Any(token => token.Value == JobRequirements.FileName)
        )
        {
            Leave(value.Line, "A part of install_requires is computed when the script runs.");
        }
    }

    private void ReadCommand(PythonValue command)
    {
        if (command is not Sequence { Items: var items } || items.Any(item => item is not Text))
        {
            Leave(
                command.Line,
                command is Text
                    ? "A command is not a list of words."
                    : "A command is computed when the script runs."
            );
            return;
        }

        List<string> words = [.. items.Cast<Text>().Select(word => word.Value)];
        var apt = AptCommand.Read(words);
        if (words is [] or ["echo", ..] || apt?.Verb is "update" or "clean")
        {
            return;
        }

        // A package may come from a repository that an unknown command has added.
        if (apt is { Verb: "install" } && apt.IsPlain() && !_sawUnknownCommand)
        {
            AptInstalls.Add(apt);
        }
        else if (PipInstall.Read(words) is { } pip && pip.TrueForAll(FitsRequirementsFile))
        {
            Requirements.AddRange(
                pip.Where(argument => !IdleOptions.Contains(argument.Option))
                    .Select(argument =>
                        At(command.Line, $"{argument.Option} {argument.Value}".Trim())
                    )
            );
        }
        else
        {
            var reason =
                apt is { Verb: "install" } && _sawUnknownCommand
                    ? "may depend on the commands before it"
                    : "cannot be moved safely";
            Leave(
                command.Line,
                $"The command '{string.Join(' ', words).ReplaceLineEndings(" ")}' {reason}."
            );
            _sawUnknownCommand |= apt?.Verb != "install";
        }
    }

    private static bool FitsRequirementsFile(PipArgument argument) =>
        (
            argument.Option is null
            || FileOptions.Contains(argument.Option)
            || IdleOptions.Contains(argument.Option)
        )
        && argument.Value?.Any(letter => char.IsControl(letter) || letter == '\\') != true;

    /// <summary>Finds commands that are run in some other way, as with <c>os.system("apt-get install x")</c>.</summary>
    private void FindStrayCommands(List<PythonStatement> statements, HashSet<int> linesRead)
    {
        foreach (
            var tokens in LeftBehind is []
                ? statements.Select(statement => statement.Tokens).Where(tokens => tokens.Count > 1)
                : []
        )
        {
            for (var i = 0; i < tokens.Count; i++)
            {
                if (
                    tokens[i].Kind == TokenKind.String
                    && !linesRead.Contains(tokens[i].Line)
                    && StartsCommand(tokens, i)
                )
                {
                    Leave(
                        tokens[i].Line,
                        "The script runs a command that is not in APT_COMMANDS or REQUIREMENTS_COMMANDS."
                    );
                }
            }
        }
    }

    /// <summary>Whether a string is the first thing handed to a function that starts programs, or begins an apt or pip command.</summary>
    private static bool StartsCommand(IReadOnlyList<Token> tokens, int index)
    {
        string[] words =
        [
            .. tokens[index].Value.Split(' '),
            .. tokens.Skip(index + 1).Take(8).Select(token => token.Value),
        ];
        var before = tokens
            .Take(index)
            .TakeLast(3)
            .Select(token => token.Text)
            .Where(text => text is not "[")
            .ToList();
        return (words[0] is "apt-get" or "apt" or "pip" or "pip3" && words.Contains("install"))
            || before is [.., "system" or "check_call" or "Popen" or "call" or "run", "("];
    }

    private Stated At(int line, string value) => new(value, new Location(_path, line));

    private void Leave(int line, string sentence) => LeftBehind.Add(At(line, sentence));
}
