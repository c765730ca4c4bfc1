namespace PyFlink.Core.Foundation.Diagnostics;

internal static partial class Problems
{
    public static readonly Problem NamedJarsClash = Warning(
        4101,
        "Two jars that the project names hold different classes of one name."
    );
    public static readonly Problem JarHidesClasses = Message(
        4102,
        "A jar hides different classes of the same names in later jars."
    );
    public static readonly Problem UnusedRelocation = Warning(
        4103,
        "A `Relocation` matches nothing."
    );
    public static readonly Problem UnreadableClass = Warning(
        4104,
        "A class file is damaged, so it is copied without being relocated."
    );
    public static readonly Problem ClassTooLarge = Error(
        4105,
        "Relocation would take a class or a plugin cache past a limit of its format."
    );
    public static readonly Problem ProviderStripped = Message(
        4106,
        "A service provider is left out with its multi-release class."
    );
    public static readonly Problem UnreadablePluginCache = Message(
        4107,
        "A `Log4j2Plugins.dat` is damaged, so its plugins cannot be merged."
    );
    public static readonly Problem UnusedJarFilter = Message(
        4108,
        "A `JarFilter` applies to none of the bundled jars."
    );
    public static readonly Problem JavaError = Error(4109, "A `JavaSource` does not compile.");
    public static readonly Problem JavaWarning = Warning(
        4110,
        "javac warns of something in a `JavaSource`."
    );
    public static readonly Problem DanglingRelocation = Warning(
        4111,
        "A `Relocation` renames references to classes that are not bundled."
    );
}
