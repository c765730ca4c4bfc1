using System.Globalization;

namespace PyFlink.Core.Model.Projects;

/// <summary>
/// A property, or one metadata of an item, with the place where the user wrote it.
/// </summary>
/// <param name="Text">The trimmed value, or null when it is empty.</param>
internal sealed record Setting(string Name, string? Text, Location Location)
{
    /// <summary>The value as a list separated by semicolons or line ends.</summary>
    public string[] List() =>
        Text?.Split(
            [';', '\n'],
            StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
        ) ?? [];

    public bool Flag(bool byDefault = false) =>
        Text?.ToLowerInvariant() switch
        {
            null => byDefault,
            "true" or "yes" or "on" or "1" => true,
            "false" or "no" or "off" or "0" => false,
            _ => throw Invalid("Write true or false."),
        };

    /// <summary>
    /// The member of <typeparamref name="T"/> that the value names, in any letter case.
    /// </summary>
    public T Choice<T>(T byDefault)
        where T : struct, Enum =>
        Text is null ? byDefault : Enum.Parse<T>(Choice(Enum.GetNames<T>()));

    /// <summary>The choice that the value names, in any letter case.</summary>
    public string Choice(params string[] choices) =>
        Array.Find(choices, choice => choice.Equals(Text, StringComparison.OrdinalIgnoreCase))
        ?? throw Invalid($"Write {Wording.List(choices, "or")}.");

    /// <summary>A whole number, from <paramref name="least"/> on.</summary>
    public int Number(int least) =>
        int.TryParse(Text, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
        && number >= least
            ? number
            : throw Invalid($"Write a whole number from {least} on.");

    public DiagnosticException Invalid(string fix) =>
        Problems.InvalidSetting.Exception(
            Location,
            Text is null ? $"{Name} has no value." : $"{Name} cannot be '{Text}'.",
            fix
        );

    internal static string? Clean(string? text) =>
        string.IsNullOrWhiteSpace(text) ? null : text.Trim();
}
