using System.Xml.Linq;

namespace PyFlink.Testing;

/// <summary>
/// The large application of real jars and wheels that tests and benchmarks build.
/// </summary>
internal static class Workload
{
    public static string[] Requirements => Listed("python");

    public static string Properties =>
        string.Concat(
            JsonFile.Read(RealInputs.Workload("workload.json"))["properties"]!
                .AsObject()
                .Select(pair => new XElement(pair.Key, pair.Value.Text()))
        ) + "<PythonNoIndex>true</PythonNoIndex>";

    public static string JarItems =>
        Item("MavenRepository", "central", ("Url", RealInputs.Workload("repository")))
        + string.Concat(
            Listed("maven")
                .Select(each =>
                    Listed("bundle").Contains(each)
                        ? Item("MavenReference", each, ("Bundle", "true"))
                        : Item("MavenReference", each)
                )
        );

    public static string WheelItems =>
        Item("PythonWheelhouse", RealInputs.Workload("wheelhouse"))
        + Item("PythonPackage", string.Join(';', Requirements));

    /// <summary>An item as a project file has it.</summary>
    public static string Item(
        string kind,
        string include,
        params IEnumerable<(string Name, string Value)> metadata
    ) =>
        new XElement(
            kind,
            new XAttribute("Include", include),
            metadata.Select(pair => new XAttribute(pair.Name, pair.Value))
        ) + "\n";

    private static string[] Listed(string name) =>
        [
            .. JsonFile
                .Read(RealInputs.Workload("workload.json"))[name]
                .Elements()
                .Select(each => each.Text()!),
        ];
}
