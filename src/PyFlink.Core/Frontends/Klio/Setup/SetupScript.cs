using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Formats.Sources;
using static PyFlink.Core.Frontends.Klio.Setup.PythonValue;

namespace PyFlink.Core.Frontends.Klio.Setup;

/// <summary>What a job's setup.py installs on a worker. The script is read, never run.</summary>
internal sealed class SetupScript
{
    /// <summary>A requirements file may hold these, so they move there.</summary>
    private static readonly string[] MovedOptions = DataTable.Words(
        "--requirement --constraint --editable --find-links --index-url --extra-index-url "
            + "--trusted-host --no-index --pre --no-binary --only-binary --prefer-binary"
    );

    /// <summary>These do not change what ends up installed in a fresh image.</summary>
    private static readonly string[] IdleOptions = DataTable.Words(
        "--default-timeout --timeout --retries --no-cache-dir --upgrade -U --quiet -q --verbose -v "
            + "--disable-pip-version-check --progress-bar --no-input"
    );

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

        // Klio has APT_COMMANDS and REQUIREMENTS_COMMANDS, and Beam's example CUSTOM_COMMANDS.
        var commands = _constants
            .Variables.Where(each => each.Key.EndsWith("_COMMANDS", StringComparison.Ordinal))
            .SelectMany(each => each.Value.Elements)
            .Distinct()
            .ToList();
        commands.ForEach(ReadCommand);
        if (LeftBehind is [])
        {
            var words = commands.SelectMany(command => command.Elements);
            FindStrayCommands(statements, [.. words.Select(word => word.Line)]);
        }
    }

    public List<AptCommand> AptInstalls { get; } = [];

    /// <summary>Lines for job-requirements.txt: requirements and pip's options.</summary>
    public List<Stated> Requirements { get; } = [];

    /// <summary>The modules and data files that it ships to the workers.</summary>
    public List<Stated> Files { get; } = [];

    /// <summary>A sentence for each other thing that it does.</summary>
    public List<Stated> LeftBehind { get; } = [];

    public static SetupScript Read(string path)
    {
        var bytes = TextFile.ReadBytes(path, maximumBytes: Editing.JobFile.MaximumBytes);
        var script = new SetupScript(PythonFile.Decode(bytes, path), path);
        script.FindUnreadRequirements("setup.cfg", "install_requires");
        script.FindUnreadRequirements("pyproject.toml", "dependencies");
        return script;
    }

    private void FindUnreadRequirements(string name, string key)
    {
        var path = Path.Combine(Path.GetDirectoryName(_path)!, name);
        var lines = File.Exists(path) ? TextFile.Lines(TextFile.Read(path)) : [];
        var index = Array.FindIndex(lines, line => line.Split('=')[0].Trim() == key);
        if (index >= 0)
        {
            LeftBehind.Add(new($"Requirements in {name} are not read.", new(path, index + 1)));
        }
    }

    private void ReadSetupCall(PythonStatement statement)
    {
        var name = statement.Tokens.ToList().FindIndex(token => token.Is("setup"));
        if (statement.IsHeader || name < 0 || !statement.Has(name + 1, "("))
        {
            return;
        }

        var arguments = PythonConstants.Inside(statement.Tokens, name + 1);
        foreach (var argument in PythonConstants.Split(arguments, ","))
        {
            var hasKeyword = argument is [_, { Text: "=" }, _, ..];
            ReadArgument(
                argument[0],
                hasKeyword ? _constants.Evaluate(argument[2..]).Elements : []
            );
        }
    }

    private void ReadArgument(Token keyword, IReadOnlyList<PythonValue> values)
    {
        switch (keyword.Text)
        {
            case "install_requires":
                values.ToList().ForEach(ReadRequirement);
                break;
            case "py_modules":
                var modules = values.OfType<Text>();
                Files.AddRange(modules.Select(each => At(each.Line, FileOf(each.Value))));
                break;
            case "data_files":
                var files = values.SelectMany(FilesOf).OfType<Text>();
                Files.AddRange(files.Select(file => At(file.Line, file.Value)));
                break;
            case "**":
                Leave(keyword.Line, "The arguments of setup() are computed when the script runs.");
                break;
        }

        static string FileOf(string module) => module.Replace('.', '/') + ".py";

        // An entry is a file, or a folder with a list of files.
        static IEnumerable<PythonValue> FilesOf(PythonValue entry) =>
            entry.Elements is [_, var files] ? files.Elements : [entry];
    }

    private void ReadRequirement(PythonValue value)
    {
        var code = (value as Computed)?.Code ?? [];
        if (value is Text text)
        {
            var lines = TextFile.Lines(text.Value).Select(line => line.Trim().TrimEnd('\\'));
            var wanted = lines.Where(line => line is [not '#', ..]);
            Requirements.AddRange(wanted.Select(line => At(text.Line, line)));
        }
        else if (!code.Any(token => token.Value == JobRequirements.FileName))
        {
            Leave(value.Line, "A part of install_requires is computed when the script runs.");
        }
    }

    private void ReadCommand(PythonValue command)
    {
        if (command is not Sequence { Items: var items } || items.Any(item => item is not Text))
        {
            var fault = command is Text ? "not a list of words" : "computed when the script runs";
            Leave(command.Line, $"A command is {fault}.");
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
            var moved = pip.Where(argument => !IdleOptions.Contains(argument.Option));
            var lines = moved.Select(argument => $"{argument.Option} {argument.Value}".Trim());
            Requirements.AddRange(lines.Select(line => At(command.Line, line)));
        }
        else
        {
            var reason =
                apt is { Verb: "install" } && _sawUnknownCommand
                    ? "may depend on the commands before it"
                    : "cannot be moved safely";
            var shown = string.Join(' ', words).ReplaceLineEndings(" ");
            Leave(command.Line, $"The command '{shown}' {reason}.");
            _sawUnknownCommand |= apt?.Verb != "install";
        }
    }

    private static bool FitsRequirementsFile(PipArgument argument)
    {
        var (option, value, _) = argument;
        var isKnown =
            option is null || MovedOptions.Contains(option) || IdleOptions.Contains(option);
        return isKnown && !(value ?? "").Any(letter => char.IsControl(letter) || letter == '\\');
    }

    /// <summary>Finds commands that are run in another way, as by <c>os.system</c>.</summary>
    private void FindStrayCommands(List<PythonStatement> statements, HashSet<int> linesRead)
    {
        const string Stray =
            "The script runs a command that is not in APT_COMMANDS or REQUIREMENTS_COMMANDS.";
        foreach (var statement in statements.Where(each => each.Tokens.Count > 1))
        {
            foreach (var (index, token) in statement.Tokens.Index())
            {
                var isUnread = token.Kind == TokenKind.String && !linesRead.Contains(token.Line);
                if (isUnread && StartsCommand(statement.Tokens, index))
                {
                    Leave(token.Line, Stray);
                }
            }
        }
    }

    /// <summary>Whether a string begins an installation, or what a call is to run.</summary>
    private static bool StartsCommand(IReadOnlyList<Token> tokens, int index)
    {
        var after = tokens.Skip(index + 1).Take(8).Select(token => token.Value);
        string[] words = [.. tokens[index].Value.Split(' '), .. after];
        var before = tokens.Take(index).TakeLast(3).Select(token => token.Text);
        var call = before.Where(text => text is not "[").ToList();
        return (words[0] is "apt-get" or "apt" or "pip" or "pip3" && words.Contains("install"))
            || call is [.., "system" or "check_call" or "Popen" or "call" or "run", "("];
    }

    private Stated At(int line, string value) => new(value, new Location(_path, line));

    private void Leave(int line, string sentence) => LeftBehind.Add(At(line, sentence));
}
