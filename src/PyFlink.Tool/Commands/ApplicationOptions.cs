using System.CommandLine;
using System.CommandLine.Parsing;
using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Platforms;

namespace PyFlink.Tool.Commands;

/// <summary>How <c>run</c> and <c>deploy</c> are told which application is meant. Each of their options stands for a property.</summary>
internal sealed class ApplicationOptions
{
    private readonly Command _command;
    private readonly List<PropertyOption> _options;

    private readonly Argument<string> _path = new("application")
    {
        Description =
            "A project, which is built first; a built zip; or a folder that holds one of them.",
        DefaultValueFactory = _ => ".",
    };

    private readonly Option<string> _configuration = new("--configuration", "-c")
    {
        Description = "The configuration to build.",
    };
    private readonly Option<bool> _noBuild = new("--no-build")
    {
        Description = "Use the project's last build.",
    };
    private readonly Option<string[]> _properties = new("--property", "-p")
    {
        Description = "Sets any property.",
        HelpName = "name=value",
    };

    public ApplicationOptions(
        Command command,
        string configuration,
        IEnumerable<Property> properties
    )
    {
        _command = command;
        _configuration.DefaultValueFactory = _ => configuration;
        command.Add(_path);
        Array.ForEach<Option>([_configuration, _noBuild, _properties], command.Add);
        _options = PropertyOption.AddAll(
            command,
            [FlinkProperties.FlinkVersion, FlinkProperties.ApplicationPropertiesFile, .. properties]
        );
    }

    /// <summary>The project or the zip that the command line means.</summary>
    public string Find(Invocation invocation)
    {
        var path = invocation.ExistingPath(
            invocation.Understand(() => TypedPath(invocation.Arguments))
        );
        return Directory.Exists(path) ? invocation.Understand(() => FindIn(path)) : path;
    }

    /// <summary>
    /// The application as a project, built if need be, with what the command line says in place of
    /// what the project does.
    /// </summary>
    /// <param name="restore">Whether a build must first see to the project's NuGet packages.</param>
    public async Task<BuildContext> LoadAsync(
        Invocation invocation,
        bool restore,
        CancellationToken cancellation
    )
    {
        var (arguments, terminal) = (invocation.Arguments, invocation.Terminal);
        var path = Find(invocation);
        var overrides = invocation.Understand(() => Overrides(invocation));
        var build = new ProjectBuild(terminal, path)
        {
            Builds = !arguments.GetValue(_noBuild),
            Restores = restore,
        };
        var project = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".zip" or ".jar" => ArchiveProject.Of(path, terminal.Machine, overrides),
            ".json" => ProjectSnapshot
                .Read(path, KnownPlatforms.ReadTarget)
                .WithProperties(overrides),
            [.., 'p', 'r', 'o', 'j'] => await build.DescribeAsync(
                [new("Configuration", arguments.GetRequiredValue(_configuration)), .. overrides],
                cancellation
            ),
            _ => throw Problems.NoApplication.Exception(
                new Location(path),
                "The file is neither a project nor a zip.",
                "Name a .flinkproj or a built zip."
            ),
        };
        return new(
            project,
            terminal.Machine,
            new(project.ReadDiagnosticPolicy(), invocation.Report)
        );
    }

    /// <summary>What follows <c>--</c>.</summary>
    public static string[] PassedOn(ParseResult arguments) =>
        [
            .. arguments
                .Tokens.SkipWhile(token => token.Type != TokenType.DoubleDash)
                .Skip(1)
                .Select(token => token.Value),
        ];

    private static string FindIn(string folder)
    {
        string[] Files(string extension) =>
            Directory.GetFiles(
                folder,
                "*" + extension,
                new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive }
            );

        var found = Array.Find(
            [Files(".flinkproj"), Files(".csproj"), Files(".zip"), Files(".jar")],
            files => files.Length > 0
        );
        return found is [var only]
            ? only
            : throw Problems.NoApplication.Exception(
                null,
                found is null
                    ? $"There is no project and no zip in '{folder}'."
                    : $"'{folder}' holds {Wording.List(found.Select(Path.GetFileName).Order()!)}.",
                "Name the one to use."
            );
    }

    /// <summary>The parser takes a misspelled option for an argument, and does not keep apart what follows <c>--</c>.</summary>
    private string TypedPath(ParseResult arguments)
    {
        var typed = _command
            .Arguments.SelectMany(argument => arguments.GetResult(argument)?.Tokens ?? [])
            .Select(token => token.Value)
            .SkipLast(_command.Arguments.Count > 1 ? PassedOn(arguments).Length : 0)
            .ToList();
        if (
            (typed.Find(word => word.StartsWith('-')) ?? typed.ElementAtOrDefault(1))
            is not { } stray
        )
        {
            return typed.FirstOrDefault(".");
        }

        var near = Spelling.Nearest(stray, _command.Options.Select(option => option.Name));
        throw Problems.InvalidCommandLine.Exception(
            null,
            $"'{stray}' is not understood.",
            (near is [var best, ..] ? $"Did you mean '{best}'? " : "")
                + $"See 'dotnet flink {_command.Name} --help'."
        );
    }

    private static KeyValuePair<string, string> ParsePair(string pair) =>
        pair.Split('=', 2) is [{ Length: > 0 } name, var value]
            ? new(name, value)
            : throw Problems.InvalidCommandLine.Exception(
                null,
                $"'{pair}' sets no property.",
                "Write -p:Name=Value."
            );

    private List<KeyValuePair<string, string>> Overrides(Invocation invocation)
    {
        var overrides = (invocation.Arguments.GetValue(_properties) ?? [])
            .Select(ParsePair)
            .ToList();
        foreach (var option in _options)
        {
            if (option.Value(invocation) is { } value)
            {
                overrides.Add(new(option.Property.Name, value));
            }
        }

        return overrides;
    }
}
