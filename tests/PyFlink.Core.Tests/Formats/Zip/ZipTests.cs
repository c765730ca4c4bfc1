using System.IO.Compression;
using System.Text;
using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Tests.Formats.Zip;

public sealed class ZipTests : IDisposable
{
    private static readonly string Prose = string.Concat(
        Enumerable.Range(0, 2_000).Select(line => $"line {line}\n")
    );

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Copying_keeps_the_compressed_bytes_and_adds_folders()
    {
        using var source = ZipReader.Open(
            _folder.Write("in.zip", TestZip.Of(("a/b/é.txt", Prose), ("empty", "")))
        );
        var path = Write(writer =>
            source.Entries.ToList().ForEach(entry => writer.Copy("x/" + entry.Name, source, entry))
        );

        using var copy = ZipReader.Open(path);
        Assert.Equal(
            ["x/", "x/a/", "x/a/b/", "x/a/b/é.txt", "x/empty"],
            copy.Entries.Select(entry => entry.Name)
        );
        Assert.Equal(source.Entries[0].CompressedSize, copy.Entries[3].CompressedSize);
        Assert.Equal(Prose, TestZip.Read(path).Text("x/a/b/é.txt"));
    }

    [Theory]
    [InlineData(CompressionLevel.NoCompression, ZipMethod.Stored)]
    [InlineData(CompressionLevel.Optimal, ZipMethod.Deflated)]
    internal void A_file_is_streamed_in_with_its_mode(CompressionLevel level, ZipMethod method)
    {
        var path = Write(writer =>
            writer.AddFile("run", _folder.Write("run", Prose), level, executable: true)
        );

        using var zip = ZipReader.Open(path);
        Assert.True(zip.Entries[0].IsExecutable);
        Assert.Equal(method, zip.Entries[0].Method);
        Assert.Equal(Prose, TestZip.Read(path).Text("run"));
    }

    [Theory]
    [InlineData(65_534, false)]
    [InlineData(65_535, true)]
    [InlineData(70_000, true)]
    public void Zip64_is_written_only_when_the_count_needs_it(int count, bool isZip64)
    {
        var path = WriteMany(count);

        using var ours = ZipReader.Open(path);
        using var theirs = ZipFile.OpenRead(path);
        Assert.Equal(count, ours.Entries.Count);
        Assert.Equal(count, theirs.Entries.Count);
        Assert.Equal(
            isZip64,
            File.ReadAllBytes(path).AsSpan()[^200..].IndexOf("PK\x06\x06"u8) >= 0
        );
    }

    [Fact]
    public async Task Other_programs_read_a_Zip64_archive()
    {
        var path = WriteMany(70_000);

        Assert.Contains("No errors", await Judges.RunAsync("unzip", "-tq", path));
        Assert.Equal(
            "70000\n",
            await Judges.RunAsync(
                "python",
                "-c",
                "import sys,zipfile; print(len(zipfile.ZipFile(sys.argv[1]).namelist()))",
                path
            )
        );
    }

    [Fact]
    public void An_entry_beyond_four_gibibytes_keeps_its_size()
    {
        const long Size = (4L << 30) + 5;
        using (var sparse = File.Create(_folder["zeros"]))
        {
            sparse.SetLength(Size);
        }

        var path = Write(writer =>
        {
            writer.AddFile("zeros", _folder["zeros"], CompressionLevel.Fastest);
            writer.Add("after", ZipPayload.Deflate("end"u8));
        });

        using var ours = ZipReader.Open(path);
        using var theirs = ZipFile.OpenRead(path);
        Assert.Equal([Size, 3], ours.Entries.Select(entry => entry.Size));
        Assert.Equal([Size, 3], theirs.Entries.Select(entry => entry.Length));
        Assert.Equal("end", new StreamReader(theirs.Entries[1].Open()).ReadToEnd());
        Expect.Throws(Problems.LimitExceeded, () => ours.Read(ours.Entries[0]), "512 MiB");
    }

    [Fact]
    public void A_launcher_script_before_the_first_entry_is_skipped()
    {
        using var zip = ZipReader.Open(
            _folder.Write(
                "a.jar",
                [.. "#!/bin/sh\nexec java -jar $0\n"u8, .. TestZip.Of(("a", Prose))]
            )
        );

        Assert.Equal(Prose, Encoding.UTF8.GetString(zip.Read(zip.Entries[0])));
    }

    [Theory]
    [InlineData(CompressionLevel.NoCompression)]
    [InlineData(CompressionLevel.Optimal)]
    public void An_archive_inside_another_is_read(CompressionLevel level)
    {
        using var outer = ZipReader.Open(
            Write(writer =>
                writer.AddFile("lib/a.jar", _folder.Write("a.jar", TestZip.Of(("a", Prose))), level)
            )
        );
        using var inner = outer.OpenNested(outer.Find("lib/a.jar")!, Cancellation);

        Assert.Equal(Prose, Encoding.UTF8.GetString(inner.Read(inner.Entries[0])));
    }

    [Fact]
    public void Damage_is_named()
    {
        var sound = TestZip.Of(("a.txt", Prose));
        byte[] flipped = [.. sound[..100], (byte)~sound[100], .. sound[101..]];

        Expect.Throws(Problems.CorruptArchive, () => Verify([]), "a.zip");
        Expect.Throws(Problems.CorruptArchive, () => Verify("<html>Sign in</html>"u8.ToArray()));
        Expect.Throws(Problems.CorruptArchive, () => Verify(sound[..^30]));
        Expect.Throws(Problems.CorruptArchive, () => Verify(flipped), "'a.txt'");
    }

    [Fact]
    public void Any_bytes_end_in_an_archive_or_a_diagnostic() =>
        Fuzz.Bytes(
            [
                TestZip.Of(("a/b", "text text text text"), ("c", "")),
                File.ReadAllBytes(WriteMany(2)),
            ],
            Verify
        );

    [Theory]
    [InlineData("a/b..c/d", true)]
    [InlineData("../a", false)]
    [InlineData("a/../../b", false)]
    [InlineData(@"a\..\..\b", false)]
    [InlineData("/etc/passwd", false)]
    [InlineData("C:evil", false)]
    [InlineData("", false)]
    public void A_name_is_safe_only_inside_the_root(string name, bool safe) =>
        Assert.Equal(safe, EntryName.IsSafe(name));

    private void Verify(byte[] bytes)
    {
        using var zip = ZipReader.Open(_folder.Write("a.zip", bytes));
        zip.Verify(Cancellation);
    }

    private string WriteMany(int count) =>
        Write(writer =>
            Enumerable
                .Range(0, count)
                .ToList()
                .ForEach(index => writer.Add($"{index}", ZipPayload.Store("x"u8.ToArray())))
        );

    private string Write(Action<ZipWriter> add)
    {
        using var stream = File.Create(_folder["out.zip"]);
        var writer = new ZipWriter(stream, Cancellation);
        add(writer);
        writer.Finish();
        return stream.Name;
    }
}
