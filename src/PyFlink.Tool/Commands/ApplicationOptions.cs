using System.CommandLine;
using System.CommandLine.Parsing;
using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Platforms;

namespace PyFlink.Tool.Commands;

/// <summary>How a command is told which application is meant.</summary>
internal sealed class ApplicationOptions
{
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
        _configuration.DefaultValueFactory = _ => configuration;
        command.Add(_path);
        command.Add(_configuration);
        command.Add(_noBuild);
        command.Add(_properties);
        _options = PropertyOption.AddAll(
            command,
            [FlinkProperties.FlinkVersion, FlinkProperties.ApplicationPropertiesFile, .. properties]
        );
    }

    /// <summary>The project or the zip that the command line means.</summary>
    public string Find(Invocation invocation)
    {
        var path = invocation.ExistingPath(TypedPath(invocation));
        return Directory.Exists(path) ? invocation.Understand(() => FindIn(path)) : path;
    }

    /// <summary>
    /// The application as a project, built if need be, with what the command line says in place of
    /// what the project does.
    /// </summary>
    /// <param name="restore">Whether a build must first restore NuGet's packages.</param>
    public async Task<BuildContext> LoadAsync(
        Invocation invocation,
        bool restore,
        CancellationToken cancellation
    )
    {
        var (arguments, terminal) = (invocation.Arguments, invocation.Terminal);
        var path = Find(invocation);
        var overrides = invocation.Understand(() => Overrides(invocation));
        var build = new ProjectBuild(invocation, path)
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
        var log = new DiagnosticLog(project.ReadDiagnosticPolicy(), invocation.Report);
        return new(project, terminal.Machine, log);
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
        var anyCase = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        foreach (var pattern in new[] { "*.flinkproj", "*.csproj", "*.zip", "*.jar" })
        {
            var files = Directory.GetFiles(folder, pattern, anyCase);
            if (files is [var only])
            {
                return only;
            }

            if (files is not [])
            {
                var names = Wording.List(files.Select(Path.GetFileName).Order()!);
                var cause = $"'{folder}' holds {names}.";
                throw Problems.NoApplication.Exception(null, cause, "Name the one to use.");
            }
        }

        throw Problems.NoApplication.Exception(
            null,
            $"There is no project and no zip in '{folder}'.",
            "Name a .flinkproj, a built zip, or the folder that holds it."
        );
    }

    private string TypedPath(Invocation invocation)
    {
        var arguments = invocation.Arguments;
        var words = Misuse.ArgumentWords(arguments);
        if (Misuse.PassesWordsOn(arguments.CommandResult.Command))
        {
            // The parser does not keep apart what follows "--".
            words = [.. words.SkipLast(PassedOn(arguments).Length)];
        }

        var stray = words.Find(Misuse.LooksLikeOption) ?? words.ElementAtOrDefault(1);
        if (stray is not null)
        {
            throw invocation.Refuse(Misuse.NotUnderstood(stray, arguments));
        }

        return words is [] ? "." : arguments.GetRequiredValue(_path);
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
