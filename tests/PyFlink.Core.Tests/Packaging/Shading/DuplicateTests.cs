using System.Text.RegularExpressions;

namespace PyFlink.Core.Tests.Packaging.Shading;

public sealed class DuplicateTests : ShadingTest
{
    [Fact]
    public async Task Equal_classes_and_differing_resources_are_silent()
    {
        Artifact("a", direct: true, Class("p.A"), File("x.txt", "a"), Class("p.package-info", "a"));
        Artifact("b", direct: true, Class("p.A"), File("x.txt", "b"), Class("p.package-info", "b"));

        await ShadeAsync();

        Assert.Empty(Project.Log.Reported);
    }

    [Fact]
    public async Task Two_named_jars_with_differing_classes_get_one_warning_that_names_both()
    {
        Artifact("sql", direct: true, Class("p.A", "sql"), Class("p.B", "sql"));
        Artifact("thin", direct: true, Class("p.A"), Class("p.B"));

        var jar = await ShadeAsync();

        Assert.Equal(["sql"], Strings(jar["p/A.class"]));
        var warning = Project.Log.Has(
            Problems.NamedJarsClash,
            "org.example:sql:1.0",
            "2 classes of org.example:thin:1.0",
            "p.A",
            "<ExcludeArtifacts>$(ExcludeArtifacts);org.example:thin<"
        );
        Assert.Equal(2, warning.Location!.Line);
    }

    [Fact]
    public async Task A_jar_that_hides_many_unnamed_ones_gets_one_short_message()
    {
        Artifact(
            "bundle",
            direct: true,
            [.. Enumerable.Range(0, 30).Select(number => Class($"p.C{number}", "bundle"))]
        );
        Enumerable
            .Range(0, 30)
            .ToList()
            .ForEach(number => Artifact($"part{number}", direct: false, Class($"p.C{number}")));

        await ShadeAsync();

        Assert.Single(Project.Log.Reported);
        Project.Log.Has(
            Problems.JarHidesClasses,
            "1 class of org.example:part0:1.0",
            "27 more jars"
        );
    }

    [Fact]
    public async Task Many_unnamed_jars_that_hide_one_share_a_message()
    {
        Enumerable
            .Range(0, 30)
            .ToList()
            .ForEach(number => Artifact($"part{number}", direct: false, Class($"p.C{number}")));
        Artifact(
            "bundle",
            direct: true,
            [
                Class("p.Own"),
                .. Enumerable.Range(0, 30).Select(number => Class($"p.C{number}", "bundle")),
            ]
        );

        await ShadeAsync();

        Project.Log.Has(
            Problems.JarHidesClasses,
            "27 more jars",
            "30 classes of org.example:bundle:1.0",
            "its other 1 class"
        );
    }

    [Fact]
    public async Task Artifacts_that_connectors_bring_are_warned_of_only_once_the_user_names_one()
    {
        Artifact("api", direct: true, Class("p.A", "api"));
        Artifact("runtime", direct: true, Class("p.A"));
        Project.AddXml(
            """<MavenReference Include="org.example:api;org.example:runtime:1.0" """
                + """Implicit="true" />"""
        );

        await ShadeAsync();

        Project.Log.Has(Problems.JarHidesClasses);
        Project.Log.IsSilent();

        Project.Add("MavenReference", "org.example:runtime");
        await ShadeAsync();
        Project.Log.Has(Problems.NamedJarsClash);
    }

    [Fact]
    public async Task The_suggested_filter_settles_it_and_changes_nothing()
    {
        Jar("a", Class("p.q.A", "a"), Class("p.q.r.B", "a"), Class("p.C", "a"));
        Jar("b", Class("p.q.A"), Class("p.q.r.B"), Class("p.C"), Class("p.Own"));
        var before = await ShadeAsync();

        Project.AddXml(
            Regex
                .Match(
                    Project.Log.Has(Problems.NamedJarsClash, "Excludes=\"p/q/**;p/C.class\"").Fix,
                    "<.*>"
                )
                .Value
        );

        Assert.Equal(before, await ShadeAsync());
        Assert.Empty(Project.Log.Reported);
    }

    [Fact]
    public async Task Classes_that_collide_only_after_relocation_are_duplicates_too()
    {
        Jar("shaded", Class("s.p.A"));
        Jar("plain", Class("p.A", "newer"));
        Project.AddXml("""<Relocation Include="p" To="s.p" />""");

        Assert.Equal(["s/p/A.class"], Names(await ShadeAsync()));
        Project.Log.Has(
            Problems.NamedJarsClash,
            "shaded.jar",
            "s.p.A",
            "remove the JarReference plain.jar"
        );
    }
}
