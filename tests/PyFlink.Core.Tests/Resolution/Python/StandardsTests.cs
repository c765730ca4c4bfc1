using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Tests.Resolution.Python;

public sealed class StandardsTests
{
    private static readonly MarkerEnvironment Linux = new(new(3, 11, 7), "x86_64");

    [Theory]
    [InlineData("<1.2.post1", "1.2a1", true)]
    [InlineData("<1.2.post1", "1.2.post1.dev0", false)]
    [InlineData("<1.2rc1", "1.2b1", true)]
    [InlineData(">1.2a1", "1.2.post1", true)]
    [InlineData(">1.2a1", "1.2a1.post1", false)]
    [InlineData(">1.2.post0", "1.2.post1+local", true)]
    [InlineData(">1.2.post1", "1.2.post1+local", false)]
    [InlineData("==1.0.*", "1a1", true)]
    [InlineData("==1.*", "1!1.0", false)]
    [InlineData("~=1.2rc1", "1.9", true)]
    [InlineData("===1.0", "1.0.0", false)]
    [InlineData("===1.0", "1.0", true)]
    public void The_corners_of_PEP_440_are_as_packaging_now_has_them(
        string specifier,
        string version,
        bool expected
    ) =>
        Assert.Equal(
            expected,
            SpecifierSet.Parse(specifier).Contains(PackageVersion.Parse(version)!)
        );

    [Theory]
    [InlineData("sys_platform > 'darwin'", false)]
    [InlineData("sys_platform >= 'linux'", true)]
    [InlineData("platform_release >= '20'", false)]
    [InlineData("'microsoft' not in platform_release", true)]
    [InlineData("python_version in '3.10 3.11'", true)]
    [InlineData("extra == 'Fast_Path'", true)]
    [InlineData("'dev' in dependency_groups", false)]
    [InlineData("'dev' not in extras", true)]
    public void Only_versions_compare_as_versions_in_a_marker(string marker, bool expected) =>
        Assert.Equal(
            expected,
            Marker.Parse(marker).Evaluate(Linux with { Extra = "fast.path", Groups = ["devtools"] })
        );

    [Theory]
    [InlineData("a>=7.2.0<8.0.0", "a>=7.2.0,<8.0.0")]
    [InlineData("a (!=~5.0,>=4.12)", "a!=5.0.*,>=4.12")]
    [InlineData("a>=1.9.*", "a>=1.9")]
    [InlineData("a>=2.7,!=3.0*,!=3.1.x", "a>=2.7,!=3.0.*,!=3.1.*")]
    [InlineData("a>=3.6,", "a>=3.6")]
    [InlineData("a>dev", "a")]
    [InlineData("a>=9.0.0a1.0", "a>=9.0.0a1")]
    [InlineData("a>=\"3.6\"", "a>=3.6")]
    [InlineData("a (1.0)", "a==1.0")]
    [InlineData("a~=3", "a~=3.0")]
    [InlineData("a>=1.0+cpu", "a>=1.0")]
    [InlineData("a>=1!2.0!=1!2.1", "a>=1!2.0,!=1!2.1")]
    [InlineData("pytz>=2011k,<2030", "pytz<2030")]
    public void The_slips_of_published_metadata_are_mended(string published, string meant) =>
        Assert.Equal(meant, Requirement.ParseLeniently(published).ToString());

    [Theory]
    [InlineData("")]
    [InlineData("a=1.0")]
    [InlineData("a>=1.*")]
    [InlineData("a b")]
    [InlineData("a[x")]
    [InlineData("a[x y]")]
    [InlineData("a @")]
    [InlineData("a; python >= '3'")]
    [InlineData("a; os_name == posix")]
    [InlineData("a; (os_name == 'posix'")]
    public void A_malformed_requirement_is_refused(string text) =>
        Assert.Throws<FormatException>(() => Requirement.Parse(text));

    [Fact]
    public void A_requirement_is_normalised_and_its_URL_may_hold_a_semicolon()
    {
        var requirement = Requirement.Parse(
            "Zope_.Interface [ Fast_X,b ] @ https://example.invalid/a;b.whl ; os_name=='nt'"
        );
        Assert.Equal(
            ("zope-interface[fast-x,b]", "https://example.invalid/a;b.whl"),
            (requirement.ToString(), requirement.Url)
        );
        Assert.False(requirement.AppliesTo(Linux));
    }

    [Theory]
    [InlineData(">=3.8,<3.11", true)]
    [InlineData(">=3.11.8", false)]
    [InlineData("==3.12.*", false)]
    [InlineData(">3.11", true)]
    [InlineData(">=3.11.7rc1", true)]
    [InlineData("3.6", true)]
    [InlineData("any", true)]
    public void Only_the_lower_bound_of_requires_python_counts(string text, bool expected) =>
        Assert.Equal(expected, SpecifierSet.ParseLeniently(text).AllowsPython(Linux.Python));

    [Theory]
    [InlineData("cp311-cp311-musllinux_1_1_x86_64")]
    [InlineData("cp311-cp311-linux_x86_64")]
    [InlineData("cp311-cp311-manylinux_2_18_x86_64")]
    [InlineData("cp311-cp311-manylinux2014_aarch64")]
    [InlineData("cp312-abi3-manylinux2014_x86_64")]
    [InlineData("cp310-cp310-manylinux2014_x86_64")]
    [InlineData("cp311-abi3-any")]
    [InlineData("pp311-pypy311_pp73-manylinux2014_x86_64")]
    [InlineData("py2-none-any")]
    public void A_wheel_for_another_platform_has_no_rank(string tag) =>
        Assert.Null(
            new WheelTags(Linux, new(2, 17)).Rank(DistributionName.Parse($"a-1-{tag}.whl")!)
        );

    [Theory]
    [InlineData("python-dateutil-2.4.1-1.tar.gz", "python-dateutil 2.4.1.post1")]
    [InlineData("Foo.Bar-1.0+cpu-2a-py3-none-any.whl", "foo-bar 1.0+cpu")]
    [InlineData("a-1.0-x-py3-none-any.whl", " ")]
    [InlineData("../a-1.0-py3-none-any.whl", " ")]
    [InlineData("a-1.0.win32.exe", " ")]
    public void A_file_name_gives_the_package_and_its_version(string fileName, string expected) =>
        Assert.Equal(
            expected,
            $"{DistributionName.Parse(fileName)?.Name} {DistributionName.Parse(fileName)?.Version}"
        );
}
