using System.CommandLine;
using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Frontends.Studio;
using PyFlink.Core.Frontends.Studio.Notes;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Platforms;

namespace PyFlink.Tool.Commands;

/// <summary>Runs the build's checks on a file that any tool has made.</summary>
internal sealed class CheckCommand
{
    private readonly List<PropertyOption> _options;

    private CheckCommand(Command command) =>
        _options = PropertyOption.AddAll(
            command,
            [
                .. KnownPlatforms.All.SelectMany(platform => platform.CheckOptions),
                .. Property.DeclaredBy(typeof(TargetProperties)),
            ]
        );

    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("file")
        {
            Description = "The zip or Zeppelin note to check.",
        };
        var json = Findings.JsonOption();
        var command = new Command("check", "Find what would fail on the service.") { file };
        var check = new CheckCommand(command);
        command.Add(json);
        return command.Does(terminal, async (invocation, cancellation) =>
        {
            var path = invocation.ExistingFile(invocation.Arguments.GetRequiredValue(file));
            await invocation.Log.GuardAsync(() =>
                Task.Run(() => check.Run(invocation, path, cancellation), cancellation)
            );
            Findings.Print(invocation, path, invocation.Arguments.GetValue(json));
        });
    }

    private void Run(Invocation invocation, string path, CancellationToken cancellation)
    {
        var askedFor = invocation.Understand(() => PlatformAskedFor(invocation.Arguments));
        if (Note.IsNamedLikeOne(path))
        {
            NoteCompilation.Check(Note.Read(path), invocation.Log);
            return;
        }

        var platform = askedFor ?? KnownPlatforms.OfArchive(path);
        Setting Read(Property property) => SettingOf(property, invocation.Arguments, new(path));

        var target = invocation.Understand(() => platform.ReadTarget(Read));
        var option = FlinkProperties.ApplicationPropertiesFile;
        var properties = Read(option).Text is { } typed
            ? invocation.Understand(() => PropertyGroups.Read(invocation.ExistingFile(typed)))
            : null;
        platform.Check(path, target, properties, invocation.Log, cancellation);
        if (properties is null && platform.CheckOptions.Contains(option))
        {
            MentionPropertiesBeside(path, invocation.Terminal);
        }
    }

    private static void MentionPropertiesBeside(string zip, Terminal terminal)
    {
        var beside = Path.Combine(Path.GetDirectoryName(zip)!, PropertyGroups.FileName);
        if (File.Exists(beside))
        {
            terminal.Errors.WriteLine(
                $"To check the properties too, add --properties {terminal.ShortPath(beside)}"
            );
        }
    }

    /// <summary>A diagnostic about it names the option, and not the property.</summary>
    private Setting SettingOf(Property property, ParseResult arguments, Location location)
    {
        var option = _options.Find(each => each.Property == property);
        var text = Setting.Clean(option?.Typed(arguments)) ?? property.Default;
        return new(option?.Spelling(arguments) ?? property.Name, text, location);
    }

    /// <summary>The platform whose options are given, or null when none is.</summary>
    private Platform? PlatformAskedFor(ParseResult arguments)
    {
        var given = _options.FindAll(option =>
            option.Typed(arguments) is not null
            && KnownPlatforms.All.Any(platform => platform.CheckOptions.Contains(option.Property))
        );
        if (given is [])
        {
            return null;
        }

        bool TakesAll(Platform platform) =>
            given.TrueForAll(option => platform.CheckOptions.Contains(option.Property));

        var names = Wording.List(given.Select(option => option.Spelling(arguments)));
        var cause = $"{names} are for different platforms.";
        return KnownPlatforms.All.FirstOrDefault(TakesAll)
            ?? throw Problems.InvalidCommandLine.Exception(null, cause, "Choose one.");
    }
}
