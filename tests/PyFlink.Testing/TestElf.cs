using System.Text;

namespace PyFlink.Testing;

/// <summary>
/// Builds a 64-bit shared library that has headers, a dynamic segment and version needs, and no
/// code.
/// </summary>
internal sealed record TestElf
{
    public const ushort X86_64 = 62,
        Aarch64 = 183;

    private const int HeadersSize = 64 + (3 * 56);

    public ushort Machine { get; init; } = X86_64;

    public string Libc { get; init; } = "libc.so.6";

    /// <summary>The symbol versions that it needs of <see cref="Libc"/>.</summary>
    public string[] Versions { get; init; } = ["GLIBC_2.2.5"];

    /// <summary>
    /// The number of bytes between the version table and the dynamic segment, where the code would
    /// be.
    /// </summary>
    public int CodeSize { get; init; }

    /// <summary>
    /// Puts the version table outside the first loaded segment, where only the dynamic segment
    /// leads to it.
    /// </summary>
    public bool TablesMoved { get; init; }

    public static byte[] MachO => [0xCF, 0xFA, 0xED, 0xFE, 0x0C, 0, 0, 1, .. new byte[24]];

    public static byte[] WindowsDll =>
        [.. "MZ"u8, .. new byte[58], 0x40, 0, 0, 0, .. "PE\0\0"u8, 0x64, 0x86, .. new byte[18]];

    public static byte[] Needing(string glibc, ushort machine = X86_64) =>
        new TestElf { Machine = machine, Versions = ["GLIBC_2.2.5", "GLIBC_" + glibc] }.ToBytes();

    public static byte[] Musl() =>
        new TestElf { Libc = "libc.musl-x86_64.so.1", Versions = [] }.ToBytes();

    public byte[] ToBytes()
    {
        var strings = $"\0{Libc}\0{string.Concat(Versions.Select(version => version + '\0'))}";
        var needs = (HeadersSize + strings.Length + 7) / 8 * 8;
        var dynamic = needs + (16 * (Versions.Length + 1)) + CodeSize;
        long[] entries =
        [
            1,
            1,
            5,
            HeadersSize,
            10,
            strings.Length,
            .. Versions is [] ? (long[])[] : [0x6FFFFFFE, needs, 0x6FFFFFFF, 1],
            0,
            0,
        ];
        var size = dynamic + (entries.Length * 8);
        var split = TablesMoved ? HeadersSize : dynamic;

        var bytes = new byte[size];
        using var writer = new BinaryWriter(new MemoryStream(bytes));
        void Write(int width, params long[] values) =>
            Array.ForEach(values, value => writer.Write(BitConverter.GetBytes(value), 0, width));
        void Segment(int type, int from, int to)
        {
            Write(4, type, 4);
            Write(8, from, from, from, to - from, to - from, 1);
        }

        writer.Write("\u007fELF\u0002\u0001\u0001\0\0\0\0\0\0\0\0\0"u8);
        Write(2, 3, Machine, 1, 0);
        Write(8, 0, 64, 0);
        Write(2, 0, 0, 64, 56, 3, 64, 0, 0);
        Segment(1, 0, split);
        Segment(1, split, size);
        Segment(2, dynamic, size);
        writer.Write(Encoding.ASCII.GetBytes(strings));

        writer.Seek(needs, SeekOrigin.Begin);
        Write(2, 1, Versions.Length);
        Write(4, 1, 16, 0);
        foreach (var (index, version) in Versions.Index())
        {
            var name = strings.IndexOf($"\0{version}\0", StringComparison.Ordinal) + 1;
            Write(4, Hash(version), (index + 2) << 16, name, index == Versions.Length - 1 ? 0 : 16);
        }

        writer.Seek(dynamic, SeekOrigin.Begin);
        Write(8, entries);
        return bytes;
    }

    private static long Hash(string name) => name.Aggregate(0L, (hash, letter) =>
        {
            var sum = (hash << 4) + letter;
            return (sum ^ ((sum >> 24) & 0xF0)) & 0x0FFFFFFF;
        });
}
