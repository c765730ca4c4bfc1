using System.IO.Hashing;
using System.Text;
using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Model.Steps;

/// <summary>
/// The record of a step's last run. It is a private cache, in a binary form that is quick to read
/// from cold.
/// </summary>
internal sealed record Stamp(
    string Identity,
    Dictionary<Input, string> States,
    IReadOnlyList<ProjectItem> Items,
    IReadOnlyList<Diagnostic> Diagnostics
)
{
    /// <summary>
    /// The stamp of this identity, or null when there is none, it has another, or it is damaged.
    /// </summary>
    public static Stamp? Read(string path, string identity)
    {
        var bytes = File.Exists(path) ? File.ReadAllBytes(path) : [];
        if (
            bytes.Length <= sizeof(uint)
            || BitConverter.ToUInt32(bytes) != Crc32.HashToUInt32(bytes.AsSpan(sizeof(uint)))
        )
        {
            return null;
        }

        using var reader = new BinaryReader(
            new MemoryStream(bytes, sizeof(uint), bytes.Length - sizeof(uint))
        );
        if (reader.ReadString() != identity)
        {
            return null;
        }

        var states = ReadStates(reader);
        var items = ReadList(reader, ReadItem);
        var diagnostics = ReadList(reader, ReadDiagnostic);
        return new(identity, states, items, diagnostics);
    }

    public void Write(string path)
    {
        using var body = new MemoryStream();
        using var writer = new BinaryWriter(body, Encoding.UTF8);
        writer.Write(Identity);
        writer.Write(States.Count);
        foreach (var (input, state) in States)
        {
            writer.Write((byte)input.Kind);
            writer.Write(input.Name);
            writer.Write(state);
        }

        writer.Write(Items.Count);
        foreach (var item in Items)
        {
            writer.Write(item.Kind);
            writer.Write(item.Include);
            WritePairs(writer, item.Metadata);
            WriteLocation(writer, item.Location);
        }

        writer.Write(Diagnostics.Count);
        foreach (var diagnostic in Diagnostics)
        {
            writer.Write(diagnostic.Code);
            writer.Write((byte)diagnostic.Severity);
            WriteLocation(writer, diagnostic.Location);
            writer.Write(diagnostic.Cause);
            writer.Write(diagnostic.Fix);
            writer.Write(diagnostic.IsCheck);
        }

        var bytes = body.ToArray();
        AtomicFile.Write(path, [.. BitConverter.GetBytes(Crc32.HashToUInt32(bytes)), .. bytes]);
    }

    private static Dictionary<Input, string> ReadStates(BinaryReader reader)
    {
        var states = new Dictionary<Input, string>();
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            var input = new Input((InputKind)reader.ReadByte(), reader.ReadString());
            states[input] = reader.ReadString();
        }

        return states;
    }

    private static ProjectItem ReadItem(BinaryReader reader) =>
        new(
            Kind: reader.ReadString(),
            Include: reader.ReadString(),
            ReadPairs(reader),
            ReadLocation(reader)!
        );

    private static Diagnostic ReadDiagnostic(BinaryReader reader) =>
        new(
            Code: reader.ReadString(),
            (Severity)reader.ReadByte(),
            ReadLocation(reader),
            Cause: reader.ReadString(),
            Fix: reader.ReadString(),
            IsCheck: reader.ReadBoolean()
        );

    private static List<T> ReadList<T>(BinaryReader reader, Func<BinaryReader, T> readOne)
    {
        var list = new List<T>();
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            list.Add(readOne(reader));
        }

        return list;
    }

    private static Dictionary<string, string> ReadPairs(BinaryReader reader)
    {
        var pairs = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            pairs[reader.ReadString()] = reader.ReadString();
        }

        return pairs;
    }

    private static void WritePairs(BinaryWriter writer, IReadOnlyDictionary<string, string> pairs)
    {
        writer.Write(pairs.Count);
        foreach (var (key, value) in pairs)
        {
            writer.Write(key);
            writer.Write(value);
        }
    }

    private static Location? ReadLocation(BinaryReader reader) =>
        reader.ReadBoolean()
            ? new(reader.ReadString(), reader.ReadInt32(), reader.ReadInt32())
            : null;

    private static void WriteLocation(BinaryWriter writer, Location? location)
    {
        writer.Write(location is not null);
        if (location is not null)
        {
            writer.Write(location.File);
            writer.Write(location.Line);
            writer.Write(location.Column);
        }
    }
}
