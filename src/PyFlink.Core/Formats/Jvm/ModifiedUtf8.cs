using System.Text;

namespace PyFlink.Core.Formats.Jvm;

/// <summary>
/// The JVM's text encoding (JVMS 4.4.7): NUL takes two bytes, and each half of a surrogate pair
/// takes three.
/// </summary>
internal static class ModifiedUtf8
{
    /// <exception cref="InvalidDataException">The bytes are not in this encoding.</exception>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        if (Ascii.IsValid(bytes))
        {
            return Encoding.Latin1.GetString(bytes);
        }

        var text = new StringBuilder(bytes.Length);
        while (!bytes.IsEmpty)
        {
            var length = bytes switch
            {
                [< 0x80, ..] => 1,
                [>= 0xC0 and < 0xE0, >= 0x80 and < 0xC0, ..] => 2,
                [>= 0xE0 and < 0xF0, >= 0x80 and < 0xC0, >= 0x80 and < 0xC0, ..] => 3,
                _ => throw new InvalidDataException("a text in it is not in Java's encoding"),
            };
            var character = length switch
            {
                1 => bytes[0],
                2 => ((bytes[0] & 0x1F) << 6) | (bytes[1] & 0x3F),
                _ => ((bytes[0] & 0x0F) << 12) | ((bytes[1] & 0x3F) << 6) | (bytes[2] & 0x3F),
            };
            text.Append((char)character);
            bytes = bytes[length..];
        }

        return text.ToString();
    }

    /// <summary>Writes the text after its two-byte length.</summary>
    /// <exception cref="OverflowException">It is too long for that.</exception>
    public static void Write(Stream output, string text)
    {
        var bytes = Encode(text);
        if (bytes.Length > ushort.MaxValue)
        {
            throw new OverflowException("one of its texts would be longer than 65,535 bytes");
        }

        output.WriteByte((byte)(bytes.Length >> 8));
        output.WriteByte((byte)bytes.Length);
        output.Write(bytes);
    }

    public static byte[] Encode(string text)
    {
        if (Ascii.IsValid(text) && !text.Contains('\0'))
        {
            return Encoding.Latin1.GetBytes(text);
        }

        var bytes = new MemoryStream(text.Length * 2);
        foreach (var c in text)
        {
            ReadOnlySpan<byte> encoded = (int)c switch
            {
                > 0 and < 0x80 => [(byte)c],
                < 0x800 => [(byte)(0xC0 | (c >> 6)), Continuation(c)],
                _ => [(byte)(0xE0 | (c >> 12)), Continuation(c >> 6), Continuation(c)],
            };
            bytes.Write(encoded);
        }

        return bytes.ToArray();
    }

    private static byte Continuation(int bits) => (byte)(0x80 | (bits & 0x3F));
}
