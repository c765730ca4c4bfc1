using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Analysis.Bundles;

/// <summary>A class or resource of a jar.</summary>
internal sealed record JarEntry(LoadedJar Jar, ZipEntry Entry)
{
    public Location Location => Jar.LocationOf(Entry);

    /// <summary>The artifact that it came from, when that is known.</summary>
    public string? Artifact => Jar.Report?.OriginOf(Entry)?.Name;

    public string ClassName => ClassFile.NameOfEntry(VersionedName.BaseOf(Entry.Name));

    /// <summary>The Java that a class needs, or 0.</summary>
    public int JavaVersion =>
        ClassFile.JavaVersionOf(Jar.Reader.ReadStart(Entry, ClassFile.HeaderLength)) ?? 0;

    public byte[] Read() => Jar.Reader.Read(Entry);

    public ClassFile? Parse() => ClassFile.Parse(Read());

    /// <summary>The classes that a class refers to, with slashes.</summary>
    public IReadOnlyList<string> References() => Parse()?.ReferencedClasses() ?? [];
}
