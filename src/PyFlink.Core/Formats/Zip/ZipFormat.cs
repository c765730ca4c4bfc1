namespace PyFlink.Core.Formats.Zip;

/// <summary>Signatures and fixed lengths of the records in PKWARE's APPNOTE, section 4.3.</summary>
internal static class ZipFormat
{
    public const uint LocalHeader = 0x04034B50;
    public const int LocalHeaderLength = 30;
    public const uint CentralHeader = 0x02014B50;
    public const int CentralHeaderLength = 46;
    public const uint End = 0x06054B50;
    public const int EndLength = 22;
    public const uint Zip64End = 0x06064B50;
    public const int Zip64EndLength = 56;
    public const uint Zip64Locator = 0x07064B50;
    public const int Zip64LocatorLength = 20;

    public const ushort Zip64ExtraField = 0x0001;
    public const ushort EncryptedFlag = 1 << 0;
    public const ushort Utf8Flag = 1 << 11;
    public const byte MadeByUnix = 3;
}
