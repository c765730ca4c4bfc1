using System.Text;

namespace PyFlink.Core.Tests.Packaging.Shading;

public sealed class MergeTests : ShadingTest
{
    private const string Factories = "META-INF/services/" + TestClass.FactoryInterface;
    private const string Plugins =
        "META-INF/org/apache/logging/log4j/core/config/plugins/Log4j2Plugins.dat";

    [Theory]
    [InlineData(Factories, "a.A\n", "b.B\n", "a.A\nb.B\n")]
    [InlineData(Factories, "a.A", "b.B", "a.A\nb.B\n")]
    [InlineData(
        Factories,
        "# Licence\r\na.A\r\n",
        "\uFEFF# Licence\rb.B\ra.A",
        "# Licence\na.A\nb.B\n"
    )]
    [InlineData(Factories, "", "b.Bà # à", "b.Bà # à\n")]
    [InlineData("META-INF/services/sub/type", "class=a.A", "class=b.B", "class=a.A")]
    [InlineData(
        "software/amazon/awssdk/services/s3/execution.interceptors",
        "a.A",
        "b.B",
        "a.A\nb.B\n"
    )]
    [InlineData("reference.conf", "akka.a = 1", "akka.b = 2\n", "akka.a = 1\nakka.b = 2\n")]
    [InlineData(
        "reference.conf",
        "# {\n{ a { x = 1 } }\n// }",
        "\uFEFFb { y = 2 }",
        "# {\n a { x = 1 } \n// }\nb { y = 2 }"
    )]
    [InlineData("reference.conf", "{ a = 1 }", "{ a = 1 }", "{ a = 1 }")]
    [InlineData(
        "META-INF/spring.handlers",
        @"http\://x/a=a.A",
        "# b\nhttp\\://x/b : b.B\nhttp\\://x/a=b.A",
        "http\\://x/a=a.A\nhttp\\://x/b=b.B\n"
    )]
    [InlineData(
        "META-INF/spring.factories",
        "K=\\\n  a.A,\\\n  a.B\nL=a.L",
        "K=b.A, a.B\\",
        "K=a.A,a.B,b.A\nL=a.L\n"
    )]
    [InlineData(
        "META-INF/NOTICE",
        "One",
        "Two\n",
        "===== a.jar =====\n\nOne\n\n===== b.jar =====\n\nTwo\n"
    )]
    [InlineData(
        "license.txt",
        "MIT",
        "BSD",
        "===== a.jar =====\n\nMIT\n\n===== b.jar =====\n\nBSD"
    )]
    [InlineData("META-INF/LICENSE", "Apache", "Apache", "Apache")]
    [InlineData("license.properties", "a", "b", "a")]
    [InlineData("application.conf", "a", "b", "a")]
    public async Task Files_are_merged_by_default_according_to_their_kind(
        string name,
        string first,
        string second,
        string merged
    )
    {
        Jar("a", File(name, first));
        Jar("b", File(name, second));

        Assert.Equal(merged, (await ShadeAsync()).Text(name));
        Assert.Empty(Project.Log.Reported);
    }

    [Theory]
    [InlineData("x.txt", "append", "k=1\nk=2\nj=3\nk=1")]
    [InlineData("x.txt", "LINES", "k=1\nk=2\nj=3\n")]
    [InlineData("x.txt", "Properties", "k=1\nj=3\n")]
    [InlineData("META-INF/services/S", "First", "k=1")]
    [InlineData("META-INF/NOTICE", "Discard", null)]
    public async Task A_JarMerge_adds_or_overrides_a_rule(
        string name,
        string strategy,
        string? merged
    )
    {
        Jar("a", File(name, "k=1"));
        Jar("b", File(name, "k=2\nj=3\nk=1"));
        Project.Add(
            "JarMerge",
            "mine",
            ("Entries", $"other;**/{Path.GetFileName(name)}"),
            ("Strategy", strategy)
        );

        var jar = await ShadeAsync();

        Assert.Equal(merged, jar.ContainsKey(name) ? jar.Text(name) : null);
    }

    [Fact]
    public async Task Text_in_another_encoding_keeps_its_bytes()
    {
        Jar("a", ("reference.conf", Encoding.Latin1.GetBytes("a = é")));
        Jar("b", File("reference.conf", "b = é"));

        var jar = await ShadeAsync();

        Assert.Equal([.. Encoding.Latin1.GetBytes("a = é\n"), .. "b = é"u8], jar["reference.conf"]);
    }

    [Fact]
    public async Task Merged_files_follow_a_relocation_in_name_and_content()
    {
        const string Interceptors = "software/amazon/awssdk/global/handlers/execution.interceptors";
        Jar(
            "a",
            File("META-INF/services/software.amazon.Spi", " software.amazon.A # fast\n"),
            File(Interceptors, "software.amazon.A"),
            File("META-INF/NOTICE", "software.amazon.A"),
            File("META-INF/spring.schemas", @"http\://software.amazon/x=software/amazon/a-1.xsd")
        );
        Jar(
            "b",
            TestClass.Service("s.amazon.Spi", "other.B"),
            File(Interceptors, "software.amazon.B")
        );
        Project.AddXml("""<Relocation Include="software.amazon" To="s.amazon" />""");

        var jar = await ShadeAsync();

        Assert.Equal(" s.amazon.A # fast\nother.B\n", jar.Text("META-INF/services/s.amazon.Spi"));
        Assert.Equal(
            "s.amazon.A\ns.amazon.B\n",
            jar.Text("s/amazon/awssdk/global/handlers/execution.interceptors")
        );
        Assert.Equal(
            @"http\://software.amazon/x=s/amazon/a-1.xsd",
            jar.Text("META-INF/spring.schemas")
        );
        Assert.Equal("software.amazon.A", jar.Text("META-INF/NOTICE"));
    }

    [Theory]
    [InlineData("true", "s.akka { provider = \"s.akka.Local$Ref\", url = s.akka.url }")]
    [InlineData("false", "akka { provider = \"s.akka.Local$Ref\", url = akka.url }")]
    public async Task A_settings_keys_move_with_the_codes_strings_and_its_class_names_always(
        string strings,
        string moved
    )
    {
        Jar(
            "a",
            Class("akka.Local$Ref"),
            File("reference.conf", "akka { provider = \"akka.Local$Ref\", url = akka.url }")
        );
        Project.Add("Relocation", "akka", ("To", "s.akka"), ("Strings", strings));

        Assert.Equal(moved, (await ShadeAsync()).Text("reference.conf"));
    }

    [Fact]
    public async Task Log4j_plugin_caches_become_their_union_with_classes_relocated()
    {
        Jar(
            "core",
            Class("p.Console"),
            (Plugins, Cache(("core", ["console p.Console"]), ("converter", ["d p.Date"])))
        );
        Assert.Equal(
            Cache(("core", ["console p.Console"]), ("converter", ["d p.Date"])),
            (await ShadeAsync())[Plugins]
        );

        Project.AddXml("""<Relocation Include="p." To="s." />""");
        Assert.Equal(
            Cache(("core", ["console s.Console"]), ("converter", ["d s.Date"])),
            (await ShadeAsync())[Plugins]
        );

        Jar(
            "extra",
            (
                Plugins,
                Cache(("Core", ["json q.Json", "console q.Console"]), ("lookup", ["env q.Env"]))
            )
        );
        Assert.Equal(
            Cache(
                ("core", ["console s.Console", "json q.Json"]),
                ("converter", ["d s.Date"]),
                ("lookup", ["env q.Env"])
            ),
            (await ShadeAsync())[Plugins]
        );
        Assert.Empty(Project.Log.Reported);
    }

    [Fact]
    public async Task A_damaged_plugin_cache_is_reported_and_the_sound_one_kept()
    {
        var sound = Cache(("core", ["console p.Console"]));
        Jar("cut", (Plugins, sound[..^3]));
        Jar("core", (Plugins, sound));

        Assert.Equal(sound, (await ShadeAsync())[Plugins]);
        Project.Log.Has(Problems.UnreadablePluginCache, "cut.jar", "cut short");
    }

    [Fact]
    public void Any_content_can_be_merged()
    {
        string[] names =
        [
            Plugins,
            Factories,
            "reference.conf",
            "META-INF/spring.factories",
            "NOTICE",
            Manifest,
        ];
        byte[][] samples =
        [
            Cache(("core", ["a p.A", "b p.B"])),
            [.. "{ k = p.A,\\\n p/B # c\r\nj : \\u00e9 }"u8],
            MultiRelease.Item2,
        ];
        Jar("sound", [.. names.Select(name => (name, samples[1]))]);
        var path = Jar("mutant");
        Project.AddXml("""<Relocation Include="p" To="s.p" />""");

        Fuzz.Bytes(samples, quick: 150, thorough: 10_000, parse: bytes =>
        {
            System.IO.File.WriteAllBytes(
                path,
                TestZip.OfBytes([
                    .. names.Select(name => (name, bytes)),
                    new TestClass("p.A").EntryFor(9),
                ])
            );
            ShadeAsync().GetAwaiter().GetResult();
        });
    }

    /// <summary>Each plugin is "key class".</summary>
    private static byte[] Cache(params (string Category, string[] Plugins)[] categories)
    {
        static byte[] Text(string text) => [0, (byte)text.Length, .. Encoding.ASCII.GetBytes(text)];
        static byte[] Plugin(string[] words) =>
            [.. Text(words[0]), .. Text(words[1]), .. Text(words[0].ToUpperInvariant()), 1, 0];
        return
        [
            0,
            0,
            0,
            (byte)categories.Length,
            .. categories.SelectMany(each =>
                (byte[])
                    [
                        .. Text(each.Category),
                        0,
                        0,
                        0,
                        (byte)each.Plugins.Length,
                        .. each.Plugins.SelectMany(plugin => Plugin(plugin.Split(' '))),
                    ]
            ),
        ];
    }
}
