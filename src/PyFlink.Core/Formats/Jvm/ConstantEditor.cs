using static System.Buffers.Binary.BinaryPrimitives;

namespace PyFlink.Core.Formats.Jvm;

/// <summary>
/// Changes the texts of a class's constant pool and nothing else, so that no class version is too
/// new for it. One text may serve several uses: the first to ask has it changed in place, and a use
/// that wants something else gets a new constant.
/// </summary>
internal sealed class ConstantEditor(ClassFile file)
{
    private readonly ConstantPool _pool = file.Pool;
    private readonly string?[] _settled = new string[file.Pool.Count];
    private readonly bool[] _isChanged = new bool[file.Pool.Count];
    private readonly List<string> _added = [];
    private readonly List<Pointer> _pointers = [];

    public bool HasChanges { get; private set; }

    /// <summary>Fixes a text for all the uses that <see cref="Point"/> is not told of.</summary>
    public void Settle(int index, string oldText, string text)
    {
        _settled[index] = text;
        if (text != oldText)
        {
            _isChanged[index] = true;
            HasChanges = true;
        }
    }

    /// <summary>Makes the index that stands at an offset of the file lead to a text.</summary>
    public void Point(int offset, string oldText, string text)
    {
        var index = _pool.NumberAt(offset);
        if (_settled[index] is null)
        {
            Settle(index, oldText, text);
        }
        else if (_settled[index] != text)
        {
            if (!_added.Contains(text))
            {
                _added.Add(text);
            }

            _pointers.Add(new(offset, _pool.Count + _added.IndexOf(text)));
            HasChanges = true;
        }
    }

    /// <exception cref="OverflowException">It would pass one of the JVM's limits.</exception>
    public ArraySegment<byte> Write()
    {
        var count = _pool.Count + _added.Count;
        if (count > ushort.MaxValue)
        {
            throw new OverflowException("it would have more than 65,535 constants");
        }

        var source = file.Bytes.ToArray();
        WriteUInt16BigEndian(source.AsSpan(ConstantPool.CountOffset), (ushort)count);
        foreach (var pointer in _pointers)
        {
            WriteUInt16BigEndian(source.AsSpan(pointer.Offset), (ushort)pointer.Index);
        }

        var output = new MemoryStream(source.Length + (source.Length / 4));
        var copied = 0;
        for (var index = 1; index < _pool.Count; index++)
        {
            if (_isChanged[index])
            {
                var body = _pool.BodyOf(index);
                output.Write(source, copied, body - copied);
                ModifiedUtf8.Write(output, _settled[index]!);
                copied = body + sizeof(ushort) + _pool.NumberAt(body);
            }
        }

        output.Write(source, copied, _pool.End - copied);
        foreach (var text in _added)
        {
            output.WriteByte((byte)ConstantKind.Utf8);
            ModifiedUtf8.Write(output, text);
        }

        output.Write(source.AsSpan(_pool.End));
        return new(output.GetBuffer(), 0, (int)output.Length);
    }

    private sealed record Pointer(int Offset, int Index);
}
