using PyFlink.Core.Resolution.Maven;
using PyFlink.Core.Resolution.Maven.Versions;

namespace PyFlink.Core.Tests.Resolution.Maven;

public class VersionTests
{
    [Theory]
    [InlineData("1-1 1.1 1_1 1.1.0 01.1.GA 1.1-final")]
    [InlineData("1-rc1 1.CR1 1.0.0-RC-1")]
    [InlineData("1-a1 1-alpha-1 1.0alpha1")]
    public void Spellings_of_one_version_are_equal(string versions) =>
        Assert.All(versions.Split(' '), each =>
            Assert.Equal(0, MavenVersion.Compare(new(each), new(versions.Split(' ')[0])))
        );

    [Theory]
    [InlineData(
        "1.min 1-alpha 1-b2 1-m1 1-rc 1-SNAPSHOT 1 1-sp 1-a 1-ccs 1.0.1 1.1 1.9 1.10 "
            + "1.99999999999999999999 1.max 2"
    )]
    [InlineData("3.0.0.1 3.0.0-1.17 3.0.1-1.16")]
    public void Versions_are_ordered_as_Mavens_resolver_orders_them(string ascending)
    {
        var versions = ascending.Split(' ').Select(text => new MavenVersion(text)).Index().ToList();
        foreach (var (i, left) in versions)
        {
            Assert.All(versions, right =>
                Assert.True(
                    Math.Sign(MavenVersion.Compare(left, right.Item)) == Math.Sign(i - right.Index),
                    $"{left} and {right.Item}"
                )
            );
        }
    }

    [Theory]
    [InlineData("[1,2)", "1 1.5 2-rc1", "0.9 2 2.0.0")]
    [InlineData("( 1 , 2 ]", "1.0.1 2", "1 2.1")]
    [InlineData("(,1],[1.2,)", "0 1 1.2 9", "1.1")]
    [InlineData("[1.2.*]", "1.2-alpha 1.2 1.2.99", "1.1.9 1.3-alpha")]
    [InlineData("[1.5]", "1.5.0", "1.5.1")]
    public void A_range_holds_what_its_brackets_say(string range, string within, string outside) =>
        Assert.Equal(
            within.Split(' '),
            $"{within} {outside}"
                .Split(' ')
                .Where(version => VersionRange.Parse(range)!.Contains(new(version)))
        );

    [Theory]
    [InlineData("[1,2")]
    [InlineData("(1)")]
    [InlineData("[2,1]")]
    [InlineData("[1,2,3]")]
    [InlineData("[1,2]3")]
    public void A_malformed_range_is_refused(string range) =>
        Expect.Throws(Problems.InvalidCoordinates, () => VersionRange.Parse(range), range);

    [Theory]
    [InlineData("org.slf4j", true)]
    [InlineData("org.slf4?:slf4j-*", true)]
    [InlineData("*:*:tests", true)]
    [InlineData("*:*:jar:tests", true)]
    [InlineData("*:*:", false)]
    [InlineData("*:*:pom:*", false)]
    [InlineData("org", false)]
    public void An_artifact_pattern_is_read_as_maven_shade_reads_it(string pattern, bool matches) =>
        Assert.Equal(
            matches,
            ArtifactPattern.Parse(pattern).Matches("org.slf4j", "slf4j-api", "jar", "tests")
        );

    [Fact]
    public void Any_text_is_a_version_a_range_coordinates_or_a_coded_error() =>
        Fuzz.Text(
            ["[1.0-rc1,2.*)", "(,1],[1.2,)", "[1.2.*]", "org.a:b:jar:c:1.0-20240131.120000-7"],
            text =>
            {
                Assert.Equal(
                    -Math.Sign(MavenVersion.Compare(new("1.0-rc1"), new(text))),
                    Math.Sign(MavenVersion.Compare(new(text), new("1.0-rc1")))
                );
                VersionRange.Parse(text)?.Contains(new(text));
                ArtifactPattern.Parse(text).Matches("org.a", "b");
                if (Artifact.Parse(text) is { IsSafe: true } artifact)
                {
                    Assert.DoesNotContain(artifact.RepositoryPath.Split('/', '\\'), part =>
                        part is "" or "." or ".."
                    );
                }
            }
        );
}
