using System.Text;

namespace PyFlink.Testing;

/// <summary>
/// Builds a class file that Java can load, without javac. Names may be written with dots or
/// slashes.
/// </summary>
internal sealed record TestClass(string Name)
{
    public const string FactoryInterface = "org.apache.flink.table.factories.Factory";
    public const string TableSourceFactory =
        "org.apache.flink.table.factories.DynamicTableSourceFactory";
    public const string TableSinkFactory =
        "org.apache.flink.table.factories.DynamicTableSinkFactory";

    public int JavaVersion { get; init; } = 8;

    public string Extends { get; init; } = "java.lang.Object";

    public IReadOnlyList<string> Implements { get; init; } = [];

    public bool IsInterface { get; init; }

    /// <summary>
    /// Further class constants, such as code that uses these classes would leave.
    /// </summary>
    public IReadOnlyList<string> References { get; init; } = [];

    /// <summary>Further string constants.</summary>
    public IReadOnlyList<string> Strings { get; init; } = [];

    public IReadOnlyList<(string Name, string Descriptor)> Fields { get; init; } = [];

    /// <summary>
    /// Methods whose body is <c>return "value";</c>. A null value gives <c>return null;</c>, which
    /// is no constant.
    /// </summary>
    public IReadOnlyList<(string Name, string? Value)> Methods { get; init; } = [];

    /// <summary>For <see cref="TestZip.OfBytes"/>.</summary>
    public (string Name, byte[] Content) Entry => (Slashed(Name) + ".class", ToBytes());

    /// <summary>
    /// A Flink factory. It is for table sources and sinks unless <paramref name="kinds"/> names
    /// other interfaces.
    /// </summary>
    public static TestClass Factory(string name, string? identifier, params string[] kinds) =>
        new(name)
        {
            Implements = kinds.Length > 0 ? kinds : [TableSourceFactory, TableSinkFactory],
            Methods = [("factoryIdentifier", identifier)],
        };

    /// <summary>A service file's entry, for <see cref="TestZip.OfBytes"/>.</summary>
    public static (string Name, byte[] Content) Service(
        string service,
        params string[] providers
    ) =>
        (
            "META-INF/services/" + service,
            Encoding.UTF8.GetBytes(string.Concat(providers.Select(provider => provider + "\n")))
        );

    /// <summary>Its entry under <c>META-INF/versions/</c>.</summary>
    public (string Name, byte[] Content) EntryFor(int javaVersion) =>
        ($"META-INF/versions/{javaVersion}/{Entry.Name}", ToBytes());

    public byte[] ToBytes()
    {
        const int Public = 0x0001,
            PublicClass = 0x0021,
            PublicInterface = 0x0601;
        var pool = new Pool();
        References.ToList().ForEach(name => pool.Class(name));
        Strings.ToList().ForEach(text => pool.String(text));

        byte[] Method(string name, string descriptor, byte[] code) =>
            [
                .. U2(
                    Public,
                    pool.Text(name),
                    pool.Text(descriptor),
                    1,
                    pool.Text("Code"),
                    0,
                    code.Length + 12
                ),
                .. U2(1, 1, 0, code.Length),
                .. code,
                .. U2(0, 0),
            ];
        byte[] Return(string? value) =>
            value is null ? [0x01, 0xB0]
            : pool.String(value) is < 256 and var index ? [0x12, (byte)index, 0xB0]
            : [0x13, .. U2(pool.String(value)), 0xB0];

        var methods = Methods
            .Select(method => Method(method.Name, "()Ljava/lang/String;", Return(method.Value)))
            .ToList();
        if (!IsInterface)
        {
            var constructor = pool.Add([
                10,
                .. U2(
                    pool.Class(Extends),
                    pool.Add([12, .. U2(pool.Text("<init>"), pool.Text("()V"))])
                ),
            ]);
            methods.Add(Method("<init>", "()V", [0x2A, 0xB7, .. U2(constructor), 0xB1]));
        }

        byte[] body =
        [
            .. U2(
                IsInterface ? PublicInterface : PublicClass,
                pool.Class(Name),
                pool.Class(Extends)
            ),
            .. U2([Implements.Count, .. Implements.Select(pool.Class)]),
            .. U2(Fields.Count),
            .. Fields.SelectMany(field =>
                U2(Public, pool.Text(field.Name), pool.Text(field.Descriptor), 0)
            ),
            .. U2(methods.Count),
            .. methods.SelectMany(method => method),
            .. U2(0),
        ];
        return
        [
            0xCA,
            0xFE,
            0xBA,
            0xBE,
            .. U2(0, JavaVersion + 44, pool.Constants.Count + 1),
            .. pool.Constants.Values.SelectMany(each => each),
            .. body,
        ];
    }

    private static string Slashed(string name) => name.Replace('.', '/');

    private static byte[] U2(params int[] numbers) =>
        [.. numbers.SelectMany(number => new[] { (byte)(number >> 8), (byte)number })];

    /// <summary>Equal constants are shared, as javac shares them.</summary>
    private sealed class Pool
    {
        public OrderedDictionary<string, byte[]> Constants { get; } = [];

        public int Add(byte[] constant)
        {
            Constants.TryAdd(Convert.ToHexString(constant), constant, out var index);
            return index + 1;
        }

        public int Text(string text) =>
            Add([1, .. U2(Encoding.UTF8.GetByteCount(text)), .. Encoding.UTF8.GetBytes(text)]);

        public int Class(string name) => Add([7, .. U2(Text(Slashed(name)))]);

        public int String(string text) => Add([8, .. U2(Text(text))]);
    }
}
