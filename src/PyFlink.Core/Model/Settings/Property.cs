using System.Reflection;
using System.Runtime.CompilerServices;

namespace PyFlink.Core.Model.Settings;

internal enum PropertyType
{
    Text,
    Flag,
    Number,
    FilePath,

    /// <summary>Values separated by semicolons.</summary>
    List,
}

/// <summary>
/// The one declaration of an MSBuild property, as a static field that has the property's name.
/// The misspelling check, the tool's option and the manual's table follow from it.
/// </summary>
/// <param name="meaning">Whole sentences, for the manual and for <c>--help</c>.</param>
internal sealed class Property(
    PropertyType type,
    string meaning,
    [CallerMemberName] string name = ""
)
{
    public string Name => name;

    public PropertyType Type => type;

    public string Meaning => meaning;

    /// <summary>The value that is read when the project gives none.</summary>
    public string? Default { get; init; }

    /// <summary>
    /// The option of <c>dotnet flink</c> that sets it, such as <c>--web-port</c>.
    /// </summary>
    public string? Option { get; init; }

    /// <summary>Another spelling of <see cref="Option"/> that has been released.</summary>
    public string? OptionAlias { get; init; }

    /// <summary>
    /// For an option that takes no value: what it sets. A flag leaves its default.
    /// </summary>
    public string? SwitchValue
    {
        get => field ?? (Type == PropertyType.Flag ? OppositeOfDefault : null);
        init;
    }

    /// <summary>Only the targets read it, so no task is told its value.</summary>
    public bool IsForTargetsOnly { get; init; }

    private string OppositeOfDefault => Default == "true" ? "false" : "true";

    /// <summary>The properties that a class declares, in its order.</summary>
    public static IEnumerable<Property> DeclaredBy(Type group) =>
        group
            .GetFields(BindingFlags.Public | BindingFlags.Static)
            .Select(declared => declared.GetValue(null))
            .OfType<Property>();

    public override string ToString() => Name;
}
