using System.Formats.Tar;
using System.Runtime.Versioning;
using PyFlink.Core.Engines.Local.Toolchain;

namespace PyFlink.Core.Tests.Engines.Local.Toolchain;

[UnsupportedOSPlatform("windows")]
public sealed class RuntimeArchiveTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public RuntimeArchiveTests() =>
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no modes, and few links.");

    [Fact]
    public void Programs_and_links_are_kept_and_special_modes_are_not()
    {
        Unpack(tar =>
        {
            tar.AddLink("jre/legal/sql/LICENSE", "../LICENSE");
            tar.AddText("jre/legal/LICENSE", "terms");
            tar.AddText("jre/bin/java", "program", mode: 0xFFF);
            tar.WriteEntry(
                new GnuTarEntry(TarEntryType.HardLink, "jre/NOTICE")
                {
                    LinkName = "jre/legal/LICENSE",
                }
            );
        });

        Assert.Equal("terms", _folder.Read("out/jre/legal/sql/LICENSE"));
        Assert.Equal("terms", _folder.Read("out/jre/NOTICE"));
        var telling = UnixFileMode.UserExecute | UnixFileMode.SetUser | UnixFileMode.OtherWrite;
        var mode = File.GetUnixFileMode(_folder["out/jre/bin/java"]);
        Assert.Equal(UnixFileMode.UserExecute, mode & telling);
    }

    [Fact]
    public void A_zip_is_unpacked()
    {
        var zip = _folder.Write("jre.zip", TestZip.Of([("jre/bin/java.exe", "program")]));

        RuntimeArchive.Unpack(zip, _folder["out"], Cancellation);

        Assert.Equal("program", _folder.Read("out/jre/bin/java.exe"));
    }

    [Fact]
    public void A_name_cannot_lead_out() =>
        Expect.Throws(Problems.UnsafeEntryName, () => Unpack(tar => tar.AddText("../file", "")));

    [Theory]
    [InlineData("a", "..", "b", ".")]
    [InlineData("a", "..", "a/escaped", ".")]
    [InlineData("a", ".", "b", "a/..")]
    [InlineData("a", "b", "b", "a")]
    public void Links_cannot_lead_out(string first, string leadsTo, string second, string target)
    {
        Expect.Throws(
            Problems.RuntimeNotUnpacked,
            () =>
                Unpack(tar =>
                {
                    tar.AddLink(first, leadsTo);
                    tar.AddLink(second, target);
                }),
            "leads out"
        );

        Assert.False(Path.Exists(_folder["escaped"]));
    }

    [Fact]
    public void A_file_that_is_no_archive_is_named()
    {
        var page = _folder.Write("jre.tar.gz", "<html>Sign in</html>");

        Expect.Throws(
            Problems.RuntimeNotUnpacked,
            () => RuntimeArchive.Unpack(page, _folder["out"], Cancellation),
            "jre.tar.gz"
        );
    }

    public void Dispose() => _folder.Dispose();

    private void Unpack(Action<TarWriter> fill) =>
        RuntimeArchive.Unpack(
            TestTar.Write(_folder["jre.tar.gz"], fill),
            _folder["out"],
            Cancellation
        );
}
