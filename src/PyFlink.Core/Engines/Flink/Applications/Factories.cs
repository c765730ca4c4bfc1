using PyFlink.Core.Analysis.Bundles;

namespace PyFlink.Core.Engines.Flink.Applications;

/// <summary>A class that Flink finds by its identifier.</summary>
/// <param name="Identifier">Null when the class computes it.</param>
/// <param name="Kinds">The simple names of its supertypes.</param>
/// <param name="Entry">Null for one of the runtime's.</param>
internal sealed record Factory(
    string Class,
    string? Identifier,
    HashSet<string> Kinds,
    JarEntry? Entry
)
{
    public bool IsAny(string[] kinds) => Kinds.Overlaps(kinds);
}

/// <summary>The table factories of the runtime and the jar.</summary>
internal sealed class Factories(ClassPath classPath, FlinkEngine engine)
{
    public const string Service = "org.apache.flink.table.factories.Factory";

    /// <summary>
    /// Flink's first kind of factory, which has no identifier. Iceberg's catalog is one.
    /// </summary>
    public const string LegacyService = "org.apache.flink.table.factories.TableFactory";

    public static readonly string[] Connectors =
    [
        "DynamicTableSourceFactory",
        "DynamicTableSinkFactory",
    ];
    public static readonly string[] RecordFormats =
    [
        "DeserializationFormatFactory",
        "SerializationFormatFactory",
    ];
    public static readonly string[] Formats =
    [
        .. RecordFormats,
        "BulkReaderFormatFactory",
        "BulkWriterFormatFactory",
    ];
    public static readonly string[] Catalogs = ["CatalogFactory"];

    private static readonly string[] UsualEndings =
    [
        "TableFactory.class",
        "SourceFactory.class",
        "SinkFactory.class",
        "FormatFactory.class",
    ];

    /// <summary>Those that a service file lists, each class once.</summary>
    public List<Factory> Listed =>
        field ??= [.. OfRuntime().Concat(OfServiceFiles()).DistinctBy(factory => factory.Class)];

    /// <summary>
    /// Those that the jar holds and Flink cannot find, as far as their names give them away. It is
    /// a search through the jar.
    /// </summary>
    public List<Factory> Unlisted =>
        field ??= [
            .. classPath
                .Where(HasUsualName)
                .Where(entry => entry.Parse() is { IsAbstract: false })
                .Select(Read)
                .Where(factory => factory.Identifier is { } identifier && !Lists(identifier)),
        ];

    private Dictionary<string, string[]> RuntimeSupertypes =>
        field ??= engine
            .Rows("flink-factory-supertypes.tsv")
            .ToDictionary(row => row["class"], row => DataTable.Words(row["supertypes"]));

    public bool Lists(string identifier) => Listed.Exists(each => each.Identifier == identifier);

    private static bool HasUsualName(string name) =>
        name.EndsWith("Factory.class", StringComparison.Ordinal)
        && Array.Exists(UsualEndings, ending => name.EndsWith(ending, StringComparison.Ordinal));

    private static Factory OfRow(Dictionary<string, string> row) =>
        new(row["class"], row["identifier"], [.. DataTable.Words(row["kinds"])], Entry: null);

    private IEnumerable<Factory> OfRuntime() => engine.Rows("flink-factories.tsv").Select(OfRow);

    private IEnumerable<Factory> OfServiceFiles() =>
        classPath
            .Providers(Service)
            .Select(provider => classPath.Find(provider.Class))
            .OfType<JarEntry>()
            .Select(Read);

    private Factory Read(JarEntry entry)
    {
        HashSet<string> seen = [entry.ClassName];
        var pending = new Queue<string>(seen);
        while (pending.TryDequeue(out var name))
        {
            var supertypes = RuntimeSupertypes.GetValueOrDefault(name)
                ?? classPath.Find(name)?.Parse()?.Supertypes
                ?? [];
            foreach (var supertype in supertypes.Select(each => each.Replace('/', '.')))
            {
                if (seen.Add(supertype))
                {
                    pending.Enqueue(supertype);
                }
            }
        }

        var kinds = seen.Where(RuntimeSupertypes.ContainsKey).Select(name => name.Split('.')[^1]);
        var identifier = entry.Parse()?.ConstantReturnedBy("factoryIdentifier");
        return new(entry.ClassName, identifier, [.. kinds], entry);
    }
}
