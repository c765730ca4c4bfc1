using System.Text;
using PyFlink.Core.Resolution.Maven;
using PyFlink.Core.Resolution.Maven.Poms;
using static PyFlink.Testing.TestMavenRepository;

namespace PyFlink.Core.Tests.Resolution.Maven;

public class PomTests : JarFixture
{
    private const string AppPom = "g/app/1/app-1.pom";

    private static readonly string Sound = Pom(
        "g:app:1",
        "<name>Bjørn</name>\n" + Dependencies("g:lib:1")
    );

    public PomTests() => Central.Add("g:lib:1").Add("g:lib:2").Add("g:app:1");

    public static TheoryData<string> Spellings => [.. PomsAsPublished.Keys];

    private static Dictionary<string, byte[]> PomsAsPublished =>
        new()
        {
            ["an HTML entity"] = Encoding.UTF8.GetBytes(Sound.Replace("ø", "&oslash;")),
            ["ISO-8859-1"] = Encoding.Latin1.GetBytes(
                "<?xml version='1.0' encoding='ISO-8859-1'?>" + Sound
            ),
            ["bytes that are not UTF-8"] = Encoding.Latin1.GetBytes(
                "<?xml version='1.0' encoding='UTF-8'?>" + Sound
            ),
            ["a BOM and CRLF"] =
            [
                .. Encoding.UTF8.Preamble,
                .. Encoding.UTF8.GetBytes(Sound.ReplaceLineEndings(" \r\n")),
            ],
            ["UTF-16"] =
            [
                .. Encoding.Unicode.Preamble,
                .. Encoding.Unicode.GetBytes("<?xml version='1.0' encoding='UTF-8'?>" + Sound),
            ],
            ["an undeclared prefix"] = Encoding.UTF8.GetBytes(
                Sound.Replace("<project>", "<project xsi:schemaLocation='x'>")
            ),
            ["a document type and stray text"] = Encoding.UTF8.GetBytes(
                "\n<?xml version='1.0'?><!DOCTYPE project SYSTEM 'absent.dtd'>" + Sound + "junk"
            ),
            ["comments and CDATA"] = Encoding.UTF8.GetBytes(
                Sound.Replace(">lib<", ">\n l<!-- x --><![CDATA[i]]>&#98; <")
            ),
        };

    [Theory]
    [MemberData(nameof(Spellings))]
    public async Task A_POM_is_read_with(string oddity)
    {
        Central.Write(AppPom, PomsAsPublished[oddity]);

        Assert.Equal("app-1 lib-1", await Project.Reference("g:app:1").ClassPathAsync());
        Project.Log.IsSilent();
    }

    [Fact]
    public async Task An_external_entity_is_never_loaded()
    {
        var secret = new Uri(Project.Root.Write("secret.txt", "lib"));
        Central.Write(
            AppPom,
            $"<!DOCTYPE project [<!ENTITY x SYSTEM '{secret}'>]>" + Sound.Replace(">lib<", ">&x;<")
        );

        Assert.Equal("app-1", await Project.Reference("g:app:1").ClassPathAsync());
        Project.Log.Has(Problems.IgnoredPom, "The entity 'x' is not defined", "app-1.pom(");
    }

    [Theory]
    [InlineData("<jdk>[11,)</jdk>", "11", true)]
    [InlineData("<jdk>[11,)</jdk>", "8", false)]
    [InlineData("<jdk>(1.8,17)</jdk>", "17", false)]
    [InlineData("<jdk>(,11]</jdk>", "11.0.25", false)]
    [InlineData("<jdk>[9,</jdk>", "17", true)]
    [InlineData("<jdk>1.8</jdk>", "8", true)]
    [InlineData("<jdk>!17</jdk>", "17", false)]
    [InlineData("<os><family>unix</family><name>Linux</name><arch>amd64</arch></os>", "11", true)]
    [InlineData("<os><family>!windows</family><arch>aarch64</arch></os>", "11", false)]
    [InlineData("<os><family>mac</family></os>", "11", false)]
    [InlineData("<property><name>env.CI</name></property>", "11", false)]
    [InlineData("<property><name>packaging</name><value>jar</value></property>", "11", true)]
    [InlineData("<file><exists>${java.home}/../lib/tools.jar</exists></file>", "11", false)]
    [InlineData("<file><missing>${basedir}/skip</missing></file>", "11", false)]
    public async Task Profiles_are_activated_for_the_target(
        string condition,
        string java,
        bool isActive
    )
    {
        Project.Variables["CI"] = "true";
        Central.AddPom(
            "g:app:1",
            "<profiles><profile>"
                + $"<activation>{condition}</activation>{Dependencies("g:lib:1")}</profile>"
                + "</profiles>"
        );

        Assert.Equal(
            isActive ? "app-1 lib-1" : "app-1",
            await Project.Set("JavaVersion", java).Reference("g:app:1").ClassPathAsync()
        );
    }

    [Fact]
    public async Task A_parents_expressions_take_the_childs_values_and_its_version_may_be_a_range()
    {
        Central
            .AddPom("g:parent:pom:1", "")
            .AddPom("g:parent:pom:3", Dependencies("${pom.groupId}:${which}:${project.version}"))
            .AddPom(
                "g:app:2",
                Parent("g:parent:[1,)") + "<properties><which>lib</which></properties>"
            );

        Assert.Equal("app-2 lib-2", await Project.Reference("g:app:2").ClassPathAsync());
    }

    [Fact]
    public async Task A_missing_POM_gives_a_leaf_and_a_warning_at_the_references_line()
    {
        Central.Add("g:app:1", "g:bare:1").AddFile("g:bare:1");

        Assert.Equal("app-1 bare-1", await Project.Reference("g:app:1").ClassPathAsync());
        Assert.Equal(2, Project.Log.Has(Problems.MissingPom, "g:app:1 -> g:bare:1").Location!.Line);
    }

    [Theory]
    [InlineData("g:other:", "has no version")]
    [InlineData("g:other_${unknown}:1 test", "no valid groupId and artifactId")]
    [InlineData("g:other:1 system", "systemPath")]
    [InlineData("g:other:${loop}", "in terms of itself")]
    public async Task An_invalid_POM_gives_a_leaf_and_a_warning(string dependency, string why)
    {
        Central.AddPom(
            "g:app:1",
            "<properties><loop>${pool}</loop><pool>${loop}</pool></properties>"
                + Dependencies("g:lib:1", dependency)
        );

        Assert.Equal("app-1", await Project.Reference("g:app:1").ClassPathAsync());
        Project.Log.Has(Problems.IgnoredPom, why);
    }

    [Fact]
    public async Task A_missing_parent_is_an_error()
    {
        Central.AddPom("g:app:1", Parent("g:gone:1"));

        await Expect.ThrowsAsync(
            Problems.MissingArtifact,
            Project.Reference("g:app:1").RestoreJarsAsync,
            "parent POM g:gone:1",
            Central.Folder
        );
    }

    [Fact]
    public async Task A_dependencys_missing_BOM_is_an_error_only_when_a_version_must_come_from_it()
    {
        Central.AddPom(
            "g:app:1",
            Management("g:gone:pom:1 import") + Dependencies("g:lib:1", "g:junit: test")
        );
        Central.AddPom("g:app:2", Management("g:gone:pom:1 import") + Dependencies("g:lib:"));

        Assert.Equal("app-1 lib-1", await Project.Reference("g:app:1").ClassPathAsync());
        Project.Log.Has(Problems.UnneededBom, "g:gone:1");
        await Expect.ThrowsAsync(
            Problems.MissingArtifact,
            Project.Reference("g:app:2").RestoreJarsAsync,
            "BOM g:gone:1"
        );
    }

    [Fact]
    public async Task No_part_of_the_projects_own_BOM_may_be_missing()
    {
        Central.AddPom("g:bom:pom:1", Management("g:gone:pom:1 import"));
        Project.Reference("g:lib:1").Add("MavenBom", "g:bom:1");

        Assert.Equal(
            3,
            (
                await Expect.ThrowsAsync(
                    Problems.MissingArtifact,
                    Project.RestoreJarsAsync,
                    "BOM g:gone:1"
                )
            )
                .Location!
                .Line
        );
    }

    [Theory]
    [InlineData(
        "<parent><groupId>g</groupId><artifactId>NEXT</artifactId><version>1</version></parent>"
    )]
    [InlineData(
        "<distributionManagement><relocation>"
            + "<artifactId>NEXT</artifactId></relocation></distributionManagement>"
    )]
    [InlineData("import")]
    public async Task A_cycle_is_an_error_from_whichever_ends_it_is_entered(string link)
    {
        link = link == "import" ? Management("g:NEXT:pom:1 import") : link;
        Central
            .AddPom("g:a:pom:1", link.Replace("NEXT", "b"))
            .AddPom("g:b:pom:1", link.Replace("NEXT", "a"));

        await Expect.ThrowsAsync(
            Problems.PomCycle,
            Project.Reference("g:a:pom:1", "g:b:pom:1").RestoreJarsAsync,
            "g:a:"
        );
    }

    [Theory]
    [InlineData("size")]
    [InlineData("nesting")]
    [InlineData("parents")]
    [InlineData("properties")]
    [InlineData("levels")]
    public async Task Input_beyond_a_limit_is_refused(string limit)
    {
        foreach (
            var i in Enumerable.Range(
                0,
                limit switch
                {
                    "parents" => 70,
                    "levels" => 260,
                    _ => 0,
                }
            )
        )
        {
            Central.AddPom(
                $"g:n{i}:pom:1",
                limit == "parents" ? Parent($"g:n{i + 1}:1") : Dependencies($"g:n{i + 1}:pom:1")
            );
        }

        var doubling = Enumerable
            .Range(0, 40)
            .Select(i => $"<p{i}>${{p{i + 1}}}${{p{i + 1}}}</p{i}>");
        Central.AddPom(
            "g:app:1",
            limit switch
            {
                "size" => new string(' ', MavenXml.MaximumBytes),
                "nesting" => string.Concat(Enumerable.Repeat("<a>", 100_000)),
                "properties" => $"<properties>{string.Concat(doubling)}</properties>"
                    + Dependencies("g:lib:${p0}"),
                _ => Dependencies("g:n0:pom:1"),
            }
        );

        await Expect.ThrowsAsync(
            Problems.LimitExceeded,
            Project.Reference("g:app:1").RestoreJarsAsync
        );
    }

    [Theory]
    [InlineData("g:lib:../../..")]
    [InlineData("g:..:1")]
    [InlineData("..:lib:1")]
    [InlineData(@"g:lib:jar:..\..\x:1")]
    public async Task Coordinates_in_a_POM_cannot_leave_the_repository(string dependency)
    {
        Central.Add("g:app:1", dependency);

        await Expect.ThrowsAsync(
            Problems.InvalidCoordinates,
            Project.Reference("g:app:1").RestoreJarsAsync,
            "g:app:1 -> "
        );
    }

    [Fact]
    public async Task A_users_POM_has_its_local_parent_its_plugins_and_its_lines()
    {
        static string Shade(string body) =>
            $"<plugins><plugin><artifactId>maven-shade-plugin</artifactId>{body}</plugin>"
            + "</plugins>";
        var managed = Shade(
            "<version>3.6</version><configuration><a>parent</a><b>${to}</b></configuration>"
        );
        var used = Shade(
            "<executions><execution><configuration>"
                + "<a>${project.artifactId}</a></configuration></execution></executions>"
        );
        Central.AddPom("g:bom:pom:1", Management("g:lib:2"));
        Project.Write(
            "pom.xml",
            Pom(
                "my:parent:pom:1",
                "<properties><to>hidden</to></properties>"
                    + Management("g:bom:pom:1 import")
                    + $"<build><pluginManagement>{managed}</pluginManagement></build>"
            )
        );
        var path = Project.Write(
            "job/pom.xml",
            Pom(
                "my:job:1",
                Parent("my:parent:1") + "\n" + Dependencies("g:lib:") + $"<build>{used}</build>"
            )
        );
        using var maven = new MavenSession(Project.Context());

        var pom = await maven.LoadPomAsync(path, importBoms: true, CurrentTest.Cancellation);

        Assert.Equal(
            ("2", new Location(path, 4, 3)),
            (pom.Dependencies[0].Version, pom.Dependencies[0].Location)
        );
        Assert.True(Assert.Single(pom.DeclaredManagement).IsBom);
        var plugin = Assert.Single(pom.Plugins());
        Assert.Equal("3.6", plugin.Value("version"));
        Assert.Equal(
            ["job", "hidden"],
            Assert.Single(plugin.List("executions", "execution"))["configuration"]!.Children.Select(
                tag => tag.Text
            )
        );
    }

    [Fact]
    public void Any_bytes_are_a_POM_or_a_coded_error()
    {
        var jvm = new TargetJvm("11.0.25", "amd64");
        var rich = Pom(
            "g:app:1",
            "<properties><a>${b}</a><b>${project.version}</b></properties>"
                + Management("g:x:${a} test -*:*")
                + Dependencies("g:x:")
                + "<profiles><profile><activation><jdk>[1.8,11)</jdk><file>"
                + "<exists>${a}</exists></file></activation></profile></profiles>"
                + "<build><plugins><plugin><configuration combine.children='append'>"
                + "<a/></configuration></plugin>"
                + "<plugin><configuration/></plugin></plugins></build>"
        );
        Fuzz.Bytes(
            [Encoding.UTF8.GetBytes(rich), .. PomsAsPublished.Values],
            bytes =>
            {
                var pom = new Pom([new PomFile(MavenXml.Parse(bytes, "pom.xml"), jvm)], jvm);
                pom.Plugins();
                pom.WithManagement(pom.DeclaredManagement, null);
            },
            thorough: 100_000
        );
    }
}
