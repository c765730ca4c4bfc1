namespace PyFlink.Core.Model.Projects;

/// <summary>A property, or one metadata of an item, with the place where the user wrote it.</summary>
/// <param name="Text">The trimmed value, or null when it is empty.</param>
internal sealed record Setting(string Name, string? Text, Location Location)
{
    /// <summary>The value as a list separated by semicolons or line ends.</summary>
    public string[] List() => Text?.Split([';', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) ?? [];

    public bool Flag(bool byDefault = false) => Text?.ToLowerInvariant() switch
    {
        null => byDefault,
        "true" or "yes" or "on" or "1" => true,
        "false" or "no" or "off" or "0" => false,
        _ => throw Invalid("Write true or false."),
    };

    /// <summary>The member of <typeparamref name="T"/> that the value names, in any letter case.</summary>
    public T Choice<T>(T byDefault) where T : struct, Enum =>
        Text is null ? byDefault
        : char.IsLetter(Text[0]) && !Text.Contains(',') && Enum.TryParse<T>(Text, ignoreCase: true, out var choice) ? choice
        : throw Invalid($"Write {Spelling.List(Enum.GetNames<T>(), "or")}.");

    public DiagnosticException Invalid(string fix) =>
        Problems.InvalidSetting.Exception(Location, Text is null ? $"{Name} has no value." : $"{Name} cannot be '{Text}'.", fix);

    internal static string? Clean(string? text) => string.IsNullOrWhiteSpace(text) ? null : text.Trim();
}
