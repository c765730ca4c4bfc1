using System.Runtime.CompilerServices;

namespace PyFlink.Core.Model.Settings;

/// <summary>
/// The one declaration of a type of MSBuild item, as a static field with its name.
/// </summary>
/// <param name="meaning">A sentence for the manual.</param>
/// <param name="metadata">The names of its metadata, separated by spaces.</param>
internal sealed class ItemKind(
    string meaning,
    string metadata = "",
    [CallerMemberName] string name = ""
)
{
    public string Name => name;

    public string Meaning => meaning;

    public string[] Metadata => DataTable.Words(metadata);

    public static implicit operator string(ItemKind kind) => kind.Name;

    public override string ToString() => Name;
}
