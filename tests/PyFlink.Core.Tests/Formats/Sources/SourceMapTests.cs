using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Tests.Formats.Sources;

public class SourceMapTests
{
    [Theory]
    [InlineData(2, "a.zpln(7,3): error PYFL1004: In paragraph 1, line 4: Cause. Fix.")]
    [InlineData(1, "a.zpln: error PYFL1004: Cause. Fix.")]
    [InlineData(3, "a.zpln: error PYFL1004: Cause. Fix.")]
    public void A_saved_map_points_a_diagnostic_at_the_users_file(int line, string expected)
    {
        using var folder = new TempFolder();
        new SourceMap("a.zpln", [null, new(new("a.zpln", 7, 3), "paragraph 1, line 4")]).Write(
            folder["map"]
        );

        var translated = SourceMap
            .Read(folder["map"])
            .Translate(Problems.MissingFile.At(new("main.py", line), "Cause.", "Fix."));

        Assert.Equal(expected, translated.ToString());
    }
}
