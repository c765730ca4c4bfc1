using PyFlink.Core.Packaging.Shading;

namespace PyFlink.Core.Tests.Packaging.Shading;

public sealed class FilterTests : ShadingTest
{
    [Theory]
    [InlineData("META-INF/*.SF", "META-INF/A.SF", true)]
    [InlineData("META-INF/*.SF", "META-INF/x/A.SF", false)]
    [InlineData("META-INF/*.SF", "META-INF/a.sf", false)]
    [InlineData("*.txt", "a/b.txt", false)]
    [InlineData("**/*.txt", "b.txt", true)]
    [InlineData("**/*.txt", "a/b/c.txt", true)]
    [InlineData("a/**", "a", true)]
    [InlineData("a/**", "ab/c", false)]
    [InlineData("a/", "a/b/c", true)]
    [InlineData("a", "a/b", false)]
    [InlineData(@"a\**\c", "a/c", true)]
    [InlineData("a/**/b/c", "a/b/x/b/c", true)]
    [InlineData("a/**/b/c", "a/b/x/c", false)]
    [InlineData("a/?/c", "a/b/c", true)]
    [InlineData("a/**.class", "a/b/C.class", false)]
    [InlineData("/a/b", "a/b", true)]
    [InlineData("%ant[a/*]", "a/b", true)]
    [InlineData(@"%regex[META-INF/versions/(?!11/)\d+/.*]", "META-INF/versions/21/A.class", true)]
    [InlineData(@"%regex[META-INF/versions/(?!11/)\d+/.*]", "META-INF/versions/11/A.class", false)]
    [InlineData("%regex[a|b]", "ab", false)]
    public void Patterns_mean_what_they_mean_to_Maven(string pattern, string path, bool matches) =>
        Assert.Equal(matches, new PathPattern(pattern).IsMatch(path));

    [Fact]
    public void Any_pattern_gives_an_answer_or_a_diagnostic() =>
        Fuzz.Text(["a/**/b/*.class", "**/**/?", "%regex[a(b|c)*]", "%ant[x/]"], text =>
            new PathPattern(text).IsMatch("a/b/b/b//C.class")
        );

    [Fact]
    public async Task Filters_apply_to_the_jars_that_they_name()
    {
        Jar("local", File("local/a.txt"), File("local/b.md"), File("local/c.xml"));
        Artifact(
            "one",
            direct: true,
            File("one/a.txt"),
            File("one/b.md"),
            File("shared.txt", "one"),
            File("one/keep/c.txt"),
            File("one/keep/d.txt")
        );
        Artifact(
            "two",
            direct: true,
            File("two/a.txt"),
            File("two/b.md"),
            File("shared.txt", "two")
        );
        Project
            .Set("ExcludeJarEntries", "**/*.md; unrelated/")
            .AddXml(
                """
                <JarFilter Include="narrow" Artifacts="org.example:o*"
                           Includes="one/keep/" Excludes="**/d.txt" />
                <JarFilter Include="by-file" Artifacts="local.jar" Excludes="**/*.xml" />
                <JarFilter Include="stale" Artifacts="org.gone:*" Excludes="**" />
                """
            );

        var jar = await ShadeAsync();

        Assert.Equal(["local/a.txt", "one/keep/c.txt", "two/a.txt", "shared.txt"], Names(jar));
        Assert.Equal("two", jar.Text("shared.txt"));
        Project.Log.Has(Problems.UnusedJarFilter, "'stale'");
    }

    [Fact]
    public async Task Commons_cli_stays_out_of_a_Flink_jar_unless_it_is_relocated()
    {
        Artifact(
            "hadoop",
            direct: true,
            Class("org.apache.commons.cli.Options"),
            Class("org.apache.commons.cli2.Option")
        );
        Assert.Equal(["org/apache/commons/cli2/Option.class"], Names(await ShadeAsync()));

        Project.Set("DeployTarget", "OciDataFlow").Set("SparkVersion", "3.5.0");
        Assert.Contains("org/apache/commons/cli/Options.class", Names(await ShadeAsync()));

        Project
            .Set("DeployTarget", "ManagedFlink")
            .AddXml("""<Relocation Include="org.apache.commons.cli" To="s.cli" />""");
        Assert.Contains("s/cli/Options.class", Names(await ShadeAsync()));
    }

    [Theory]
    [InlineData("""<JarFilter Include="f" Artifacts="*:*" />""", "Includes or Excludes")]
    [InlineData("""<JarFilter Include="f" Artifacts="a:" Excludes="x" />""", "'a:'")]
    [InlineData("""<JarFilter Include="f" Excludes="%regex[(]" />""", "regular expression")]
    [InlineData("""<JarMerge Include="m" Strategy="First" />""", "Entries")]
    [InlineData(
        """<JarMerge Include="m" Entries="x" Strategy="Last" />""",
        "Append, Lines, Properties, First or Discard"
    )]
    [InlineData("""<Relocation Include="a.*" To="b" />""", "no wildcard")]
    [InlineData("""<Relocation Include="a" To="../b" />""", "To cannot be")]
    [InlineData("""<Relocation Include="a" To="b c" />""", "To cannot be")]
    [InlineData("""<Relocation Include="a" To="b" Strings="never" />""", "true or false")]
    public async Task A_wrong_rule_is_reported_at_its_line(string item, string fragment)
    {
        Project.AddXml(item);

        Assert.Equal(
            1,
            (await Expect.ThrowsAsync(Problems.InvalidSetting, ShadeAsync, fragment)).Location!.Line
        );
    }
}
