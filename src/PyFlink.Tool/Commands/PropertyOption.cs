using System.CommandLine;
using PyFlink.Core.Model.Settings;

namespace PyFlink.Tool.Commands;

/// <summary>The option that a property declares.</summary>
internal sealed class PropertyOption
{
    public PropertyOption(Property property, Command command)
    {
        Property = property;
        Option = property.SwitchValue is null
            ? new Option<string>(property.Option!)
            : new Option<bool>(property.Option!) { Arity = ArgumentArity.Zero };

        var effect = property.SwitchValue is { } value ? $"{property}={value}" : property.Name;
        Option.Description = $"{property.Meaning} ({effect})";
        Option.HelpName = property.Type == PropertyType.FilePath ? "path" : "value";
        if (property.OptionAlias is { } alias)
        {
            Option.Aliases.Add(alias);
        }

        command.Add(Option);
    }

    public Property Property { get; }

    public Option Option { get; }

    /// <summary>Gives a command the options of those properties that have one.</summary>
    public static List<PropertyOption> AddAll(Command command, IEnumerable<Property> properties) =>
        [
            .. properties
                .Where(property => property.Option is not null)
                .Distinct()
                .Select(property => new PropertyOption(property, command)),
        ];

    /// <summary>The property's value as it was typed, or null when the option is not given.</summary>
    public string? Typed(ParseResult arguments) =>
        Option switch
        {
            Option<bool> flag => arguments.GetValue(flag) ? Property.SwitchValue : null,
            _ => arguments.GetValue((Option<string>)Option),
        };

    /// <summary>The option as the user spelled it, or else by its name.</summary>
    public string Spelling(ParseResult arguments) =>
        arguments.GetResult(Option)?.IdentifierToken?.Value ?? Option.Name;

    /// <summary>As <see cref="Typed"/>, but a path that exists no longer depends on the working folder.</summary>
    public string? Value(Invocation invocation)
    {
        var typed = Typed(invocation.Arguments);
        if (
            Property.Type != PropertyType.FilePath
            || string.IsNullOrEmpty(typed)
            || typed.Contains('\0')
        )
        {
            return typed;
        }

        var path = invocation.Terminal.FullPath(typed);
        return Path.Exists(path) ? path : typed;
    }
}
