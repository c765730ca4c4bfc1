using System.Reflection;

namespace PyFlink.Core.Model.Settings;

/// <summary>The items that a project may declare.</summary>
internal static class ItemKinds
{
    public static readonly ItemKind PythonPackage = new(
        "A Python package, by its name, path or URL.",
        "Version Extras Bundle"
    );

    public static readonly ItemKind PythonRequirements = new(
        "A file of Python requirements, or another tool's lock file."
    );

    public static readonly ItemKind PythonWheelhouse = new(
        "A folder of wheels, or a page of links to them."
    );

    public static readonly ItemKind PythonFile = new(
        "A Python source. Link is its path in the zip, or its folder when it ends with a "
            + "slash.",
        "Link Executable"
    );

    public static readonly ItemKind PythonRoot = new(
        "A folder of the project that imports start from, such as src."
    );

    public static readonly ItemKind Content = new(
        "A data file, placed as a PythonFile is.",
        "Link Executable"
    );

    public static readonly ItemKind PythonArchive = new(
        "A zip for pyArchives, which Flink unpacks into the workers' folder.",
        "Link"
    );

    public static readonly ItemKind FlinkConnector = new(
        "A connector or format, by its short name.",
        "Version"
    );

    public static readonly ItemKind MavenReference = new(
        "A dependency from a Maven repository.",
        "Version Classifier Type Scope Exclusions Bundle"
    );

    public static readonly ItemKind MavenVersion = new(
        "A version that overrides what the dependencies ask for.",
        "Version Classifier Type Scope Exclusions"
    );

    public static readonly ItemKind MavenBom = new(
        "A bill of materials, whose versions are imported.",
        "Version"
    );

    public static readonly ItemKind MavenRepository = new(
        "A Maven repository.",
        "Url Releases Snapshots AllowInsecureConnections"
    );

    public static readonly ItemKind JarReference = new("A jar on disk.");

    public static readonly ItemKind JavaSource = new("A Java file to compile into the jar.");

    public static readonly ItemKind Relocation = new(
        "A Java package to move to another name.",
        "To Includes Excludes Strings"
    );

    public static readonly ItemKind JarFilter = new(
        "Entries to leave out of some jars.",
        "Artifacts Includes Excludes"
    );

    public static readonly ItemKind JarMerge = new(
        "How to merge entries that several jars have.",
        "Entries Strategy"
    );

    public static readonly ItemKind RuntimeProperty = new(
        "A property that is merged over the project's application_properties.json.",
        "Value Group"
    );

    public static readonly ItemKind RunOption = new(
        "A runtime property of kinesis.analytics.flink.run.options. It beats what the build"
            + " derives.",
        "Value"
    );

    public static readonly ItemKind StudioNote = new("A Zeppelin note, as the entry script.");

    public static IEnumerable<ItemKind> All() =>
        typeof(ItemKinds)
            .GetFields(BindingFlags.Public | BindingFlags.Static)
            .Select(declared => (ItemKind)declared.GetValue(null)!);
}
