using System.Text;
using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Tests.Foundation.Files;

public sealed class FileTests : IDisposable
{
    private readonly TestProject _project = new();

    public void Dispose() => _project.Dispose();

    [Fact]
    public void Half_a_surrogate_pair_is_not_valid_json_and_a_whole_one_is()
    {
        Expect.Throws(
            Problems.UnreadableFile,
            () => JsonFile.Parse("""[{ "a": "\uD83D" }]""", "a.json"),
            "not valid JSON"
        );
        Assert.Equal(
            "\U0001F600",
            JsonFile.Parse("""{ "a": "\ud83d\ude00" }""", "a.json").Text("a")
        );
    }

    [Fact]
    public void A_tilde_in_the_caches_path_is_the_home_folder() =>
        Assert.Equal(
            _project.Root["home/.cache/flink"],
            _project.Set("FlinkCachePath", "~/.cache/flink").Context().CacheFolder
        );

    [Fact]
    public void Writing_to_a_link_changes_the_file_that_it_leads_to()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Symbolic links need a privilege.");
        var link = File.CreateSymbolicLink(
            _project.Root["app/flink.lock.json"],
            _project.Root.Write("shared.json", "old")
        );

        AtomicFile.Write(link.FullName, "new");

        Assert.Equal("new", _project.Root.Read("shared.json"));
    }

    [Fact]
    public void A_project_file_in_a_legacy_code_page_keeps_its_lines_and_its_warnings()
    {
        _project.Write(
            "app.flinkproj",
            Encoding.Latin1.GetBytes(
                """
                <?xml version="1.0" encoding="windows-1252"?>
                <Project><!-- Zürich -->
                  <PropertyGroup><FlinkVerison>1.20</FlinkVerison></PropertyGroup>
                </Project>
                """
            )
        );

        Vocabulary.ReportSlips(_project.Context().Project, _project.Log);

        Assert.Equal(3, _project.Log.Has(Problems.MisspelledName).Location!.Line);
    }

    [Fact]
    public void Two_dots_and_a_space_leave_a_folder_on_Windows() =>
        Assert.False(EntryName.IsSafe("a/.. /b"));
}
