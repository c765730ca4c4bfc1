using System.CommandLine;
using PyFlink.Core.Model.Settings;

namespace PyFlink.Tool.Commands;

/// <summary>The option that a property declares.</summary>
internal sealed class PropertyOption
{
    public PropertyOption(Property property, Command command)
    {
        Property = property;
        Option = property.SwitchValue is null ? WithValue(property) : Switch(property);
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

    /// <summary>The property's value as it was typed, or null without the option.</summary>
    public string? Typed(ParseResult arguments) =>
        Option switch
        {
            Option<bool> flag => arguments.GetValue(flag) ? Property.SwitchValue : null,
            _ => arguments.GetValue((Option<string>)Option),
        };

    /// <summary>The option as the user spelled it, or else by its name.</summary>
    public string Spelling(ParseResult arguments) =>
        arguments.GetResult(Option)?.IdentifierToken?.Value ?? Option.Name;

    /// <summary>As <see cref="Typed"/>, but a path that exists is made full.</summary>
    public string? Value(Invocation invocation)
    {
        var typed = Typed(invocation.Arguments);
        return typed is not null && Property.Type == PropertyType.FilePath
            ? invocation.Terminal.Find(typed) ?? typed
            : typed;
    }

    private static Option<string> WithValue(Property property) =>
        new(property.Option!)
        {
            Description = $"{property.Meaning} ({property.Name})",
            HelpName = property.Type == PropertyType.FilePath ? "path" : "value",
        };

    /// <summary>Its effect comes first, since a switch may turn its property off.</summary>
    private static Option<bool> Switch(Property property)
    {
        var meaning = char.ToLowerInvariant(property.Meaning[0]) + property.Meaning[1..];
        return new(property.Option!)
        {
            Description = $"Sets {property.Name} to {property.SwitchValue}: {meaning}",
            Arity = ArgumentArity.Zero,
        };
    }
}
