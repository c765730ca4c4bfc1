using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Packaging.Shading;

namespace PyFlink.Core.Tests.Packaging.Shading;

public sealed class MultiReleaseTests : ShadingTest
{
    private static readonly TestClass A = new("p.A");

    [Theory]
    [InlineData("8", new int[0])]
    [InlineData("11", new[] { 9, 11 })]
    [InlineData("17", new[] { 9, 11, 17 })]
    public async Task Versions_above_the_targets_Java_are_dropped(string java, int[] kept)
    {
        Jar(
            "a",
            MultiRelease,
            A.Entry,
            A.EntryFor(9),
            A.EntryFor(11),
            A.EntryFor(17),
            A.EntryFor(21)
        );
        Project.Set("JavaVersion", java);

        var jar = await ShadeAsync();

        Assert.Equal(
            ["p/A.class", .. kept.Select(version => A.EntryFor(version).Name)],
            Names(jar)
        );
        Assert.Equal(kept.Length > 0, JarManifest.Parse(jar[Manifest]).IsMultiRelease);
    }

    [Fact]
    public async Task Another_jars_attribute_does_not_wake_dormant_versions()
    {
        var dormant = Jar(
            "dormant",
            File(Manifest, "Manifest-Version: 1.0\n\nName: x\nMulti-Release: true\n"),
            A.Entry,
            A.EntryFor(11)
        );
        Jar(
            "awake",
            File(Manifest, "multi-rel\n ease: TRUE\n"),
            new TestClass("q.B").EntryFor(11),
            File("META-INF/versions/notes/x.txt")
        );

        Assert.Equal(
            ["p/A.class", "META-INF/versions/11/q/B.class", "META-INF/versions/notes/x.txt"],
            Names(await ShadeAsync())
        );
        var list = await MultiReleaseStrip.RunAsync(Project.Context(), Cancellation);
        Assert.Equal(
            $"{dormant}!/META-INF/versions/11/p/A.class\n",
            System.IO.File.ReadAllText(list.Path)
        );
    }

    [Fact]
    public async Task A_version_stays_only_with_its_own_jars_base_class()
    {
        TestClass b = new("p.B"),
            c = new("p.C");
        Jar("first", MultiRelease, A.Entry, b.EntryFor(9), c.EntryFor(9));
        Jar(
            "second",
            MultiRelease,
            A.Entry,
            A.EntryFor(11),
            b.Entry,
            b.EntryFor(11),
            c.EntryFor(11)
        );

        Assert.Equal(
            ["p/A.class", c.EntryFor(9).Name, "p/B.class", b.EntryFor(11).Name],
            Names(await ShadeAsync())
        );
    }

    [Fact]
    public async Task Filters_and_relocations_count_in_deciding_whose_the_base_class_is()
    {
        var moved = new TestClass("s.B");
        Jar("first", MultiRelease, A.Entry, A.EntryFor(9), Class("q.B"));
        Jar("second", MultiRelease, A.Entry, A.EntryFor(11), moved.Entry, moved.EntryFor(11));
        Project.AddXml(
            """<JarFilter Include="f" Artifacts="*:first" Excludes="p/**" />"""
                + """<Relocation Include="q." To="s." />"""
        );

        Assert.Equal(["s/B.class", "p/A.class", A.EntryFor(11).Name], Names(await ShadeAsync()));
    }

    [Fact]
    public async Task A_versioned_class_is_relocated_in_path_and_body_however_new_it_is()
    {
        Jar("a", MultiRelease, A.Entry, (A with { JavaVersion = 99 }).EntryFor(22));
        Project.Set("JavaVersion", "25").AddXml("""<Relocation Include="p" To="s.p" />""");

        var moved = ClassFile.Parse((await ShadeAsync())["META-INF/versions/22/s/p/A.class"])!;

        Assert.Equal(("s/p/A", 99), (moved.Name, moved.JavaVersion));
    }

    [Fact]
    public async Task A_provider_and_its_service_line_stay_or_go_together()
    {
        Jar(
            "dns",
            MultiRelease,
            new TestClass("p.Resolver").EntryFor(18),
            A.Entry,
            A.EntryFor(18),
            TestClass.Service("Mixed", "p.A", "p.Resolver", "p.NeverThere"),
            TestClass.Service("Only", "# a comment", "p.Resolver")
        );
        Project.AddXml("""<Relocation Include="p." To="s." />""");

        var jar = await ShadeAsync();
        Assert.Equal("s.A\ns.NeverThere\n", jar.Text("META-INF/services/Mixed"));
        Assert.DoesNotContain("META-INF/services/Only", jar.Keys);
        Assert.Equal(
            2,
            Project.Log.Reported.Count(message =>
                message.Code == Problems.ProviderStripped.Code
                && message.Text.Contains("s.Resolver")
            )
        );

        Project.Set("JavaVersion", "21");
        jar = await ShadeAsync();
        Assert.Equal("s.A\ns.Resolver\ns.NeverThere\n", jar.Text("META-INF/services/Mixed"));
        Assert.True(JarManifest.Parse(jar[Manifest]).IsMultiRelease);
        Assert.Empty(Project.Log.Reported);

        Project.Set("ExcludeJarEntries", "META-INF/versions/**");
        Assert.Equal("s.A\ns.NeverThere\n", (await ShadeAsync()).Text("META-INF/services/Mixed"));
    }
}
