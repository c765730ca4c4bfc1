namespace PyFlink.Core.Formats.Jvm;

/// <summary>The few instructions of JVMS 6.5 that we look for.</summary>
internal static class Opcode
{
    public const byte Ldc = 0x12;
    public const byte LdcWide = 0x13;
    public const byte AReturn = 0xB0;
    public const byte InvokeVirtual = 0xB6;
    public const byte InvokeStatic = 0xB8;
}
