namespace PyFlink.Core.Formats.Zip;

/// <summary>
/// The records of PKWARE's APPNOTE. Each has its signature, the length of its fixed part, and the
/// offsets of the fields that we read.
/// </summary>
internal static class ZipFormat
{
    // 4.4.2: the upper byte of "version made by".
    public const byte UnixHost = 3;

    // 4.4.4: the general purpose bit flag.
    public const ushort EncryptedFlag = 1 << 0;
    public const ushort Utf8Flag = 1 << 11;

    /// <summary>4.3.7: the local file header.</summary>
    public static class LocalHeader
    {
        public const uint Signature = 0x04034B50;
        public const int FixedLength = 30;
        public const int FileNameLength = 26;
        public const int ExtraFieldLength = 28;
    }

    /// <summary>4.3.12: the central directory file header.</summary>
    public static class CentralHeader
    {
        public const uint Signature = 0x02014B50;
        public const int FixedLength = 46;
        public const int VersionMadeBy = 4;
        public const int GeneralPurposeFlag = 8;
        public const int CompressionMethod = 10;
        public const int Crc32 = 16;
        public const int CompressedSize = 20;
        public const int UncompressedSize = 24;
        public const int FileNameLength = 28;
        public const int ExtraFieldLength = 30;
        public const int FileCommentLength = 32;
        public const int ExternalFileAttributes = 38;
        public const int LocalHeaderOffset = 42;
    }

    /// <summary>4.3.14: the Zip64 end of central directory record.</summary>
    public static class Zip64EndRecord
    {
        public const uint Signature = 0x06064B50;
        public const int FixedLength = 56;
        public const int DirectorySize = 40;
        public const int DirectoryOffset = 48;
    }

    /// <summary>4.3.15: the Zip64 end of central directory locator.</summary>
    public static class Zip64Locator
    {
        public const uint Signature = 0x07064B50;
        public const int FixedLength = 20;
    }

    /// <summary>4.3.16: the end of central directory record.</summary>
    public static class EndRecord
    {
        public const uint Signature = 0x06054B50;
        public const int FixedLength = 22;
        public const int DiskNumber = 4;
        public const int TotalEntries = 10;
        public const int DirectorySize = 12;
        public const int DirectoryOffset = 16;
    }

    /// <summary>4.5.1: one block of an extra field, which starts with its header ID.</summary>
    public static class ExtraField
    {
        public const ushort Zip64HeaderId = 0x0001;
        public const int FixedLength = 4;
        public const int DataSize = 2;
    }
}
