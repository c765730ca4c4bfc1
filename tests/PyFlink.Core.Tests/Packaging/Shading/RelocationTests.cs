using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Packaging.Shading.Relocating;

namespace PyFlink.Core.Tests.Packaging.Shading;

public sealed class RelocationTests : ShadingTest
{
    [Theory]
    [InlineData("org/foo/A.class", "s/foo/A.class")]
    [InlineData("org/foobar/A.class", "s/foobar/A.class")]
    [InlineData("org/foo/v1.2/A.class", "s/foo/v1.2/A.class")]
    [InlineData("org/foo/data.txt", "s/foo/data.txt")]
    [InlineData("x/org/foo/A.class", "x/org/foo/A.class")]
    [InlineData("org/foo/api/A.class", "hidden/org/foo/api/A.class")]
    [InlineData("org/foo/api/deep/A.class", "s/foo/api/deep/A.class")]
    [InlineData("org/foo/Keep.class", "hidden/org/foo/Keep.class")]
    [InlineData("org/bar/In.class", "t/In.class")]
    [InlineData("org/bar/Out.class", "hidden/org/bar/Out.class")]
    [InlineData("META-INF/versions/9/org/foo/data.txt", "META-INF/versions/9/s/foo/data.txt")]
    [InlineData("META-INF/services/org.foo.Spi", "META-INF/services/s.foo.Spi")]
    [InlineData(
        "META-INF/native/libnetty_transport_epoll.so",
        "META-INF/native/libmy_1app_netty_transport_epoll.so"
    )]
    [InlineData("META-INF/native/netty_tcnative.dll", "META-INF/native/my_1app_netty_tcnative.dll")]
    [InlineData("META-INF/native/libother.so", "META-INF/native/libother.so")]
    public void The_first_rule_that_accepts_an_entry_moves_it(string name, string moved)
    {
        Project.AddXml(
            """
            <Relocation Include="org.foo" To="connector" Implicit="true" />
            <Relocation Include="org.foo" To="s.foo" Excludes="org.foo.api.*;org.foo.Keep" />
            <Relocation Include="org/bar/" To="t/" Includes="org/bar/I*" />
            <Relocation Include="org" />
            <Relocation Include="io.netty" To="my_app.io.netty" />
            """
        );

        Assert.Equal(moved, Relocator.Read(Project.Context().Project).Entry(name));
    }

    [Theory]
    [InlineData("org.foo.A", "s.foo.A")]
    [InlineData("org.foo", "s.foo")]
    [InlineData("org/foo/a.txt", "s/foo/a.txt")]
    [InlineData("/org/foo/a.txt", "/s/foo/a.txt")]
    [InlineData("org.foo.A; and more", "s.foo.A; and more")]
    [InlineData("[[Lorg.foo.A;", "[[Ls.foo.A;")]
    [InlineData("(ILorg/foo/A;[Lorg/foo/B;)V", "(ILs/foo/A;[Ls/foo/B;)V")]
    [InlineData("META-INF/services/org.foo.Spi", "META-INF/services/s.foo.Spi")]
    [InlineData("org.foo.été", "s.foo.été")]
    [InlineData("org.foo.A/b", "org.foo.A/b")]
    [InlineData("see org.foo.A", "see org.foo.A")]
    [InlineData("org.foo.data.Decimal", "org.foo.data.Decimal")]
    public async Task A_string_moves_when_it_starts_like_a_relocated_name(string text, string moved)
    {
        Jar("a", Class("user.A", text));
        Project.AddXml("""<Relocation Include="org.foo" To="s.foo" Excludes="org.foo.data.*" />""");

        Assert.Equal([moved], Strings((await ShadeAsync())["user/A.class"]));
    }

    [Fact]
    public async Task With_strings_off_a_text_that_is_also_a_class_name_or_descriptor_is_split()
    {
        string[] strings = ["p/A", "Lp/A;", "p.A", "p/x.txt"];
        Jar("a", new TestClass("p.A") { Strings = strings, Fields = [("next", "Lp/A;")] }.Entry);
        Project.AddXml("""<Relocation Include="p" To="s.p" Strings="False" />""");

        var bytes = (await ShadeAsync())["s/p/A.class"];

        Assert.Equal("s/p/A", ClassFile.Parse(bytes)!.Name);
        Assert.Equal(strings, Strings(bytes));
        Assert.Contains(
            "public s.p.A next;",
            await Judges.RunAsync("javap", "-cp", FatJar, "s.p.A")
        );
    }

    [Fact]
    public async Task A_member_keeps_a_name_that_it_shares_with_a_moved_string()
    {
        Jar("a", new TestClass("user.A") { Methods = [("kafka", "kafka")] }.Entry);
        Project.AddXml("""<Relocation Include="kafka" To="s.kafka" />""");

        Assert.Equal(
            "s.kafka",
            ClassFile.Parse((await ShadeAsync())["user/A.class"])!.ConstantReturnedBy("kafka")
        );
    }

    [Fact]
    public async Task A_single_class_can_be_moved_and_an_unchanged_class_is_not_recompressed()
    {
        const string Utils = "org.apache.flink.runtime.util.HadoopUtils";
        var input = Jar(
            "a",
            Class(Utils),
            new TestClass("user.A") { References = [Utils, $"[L{Utils};"] }.Entry,
            Class("user.B", $"see {Utils}")
        );
        Project.Add("Relocation", Utils, ("To", "shadow." + Utils));

        var jar = await ShadeAsync();

        Assert.Contains(ClassFile.EntryOf("shadow." + Utils), jar.Keys);
        Assert.Equal(
            2,
            ClassFile
                .Parse(jar["user/A.class"])!
                .ReferencedClasses()
                .Count(name => name.StartsWith("shadow/", StringComparison.Ordinal))
        );
        using var source = ZipReader.Open(input);
        var untouched = source.Find("user/B.class")!;
        var compressed = System
            .IO.File.ReadAllBytes(input)
            .AsSpan(
                (int)untouched.HeaderOffset + 30 + untouched.Name.Length,
                (int)untouched.CompressedSize
            );
        Assert.True(System.IO.File.ReadAllBytes(FatJar).AsSpan().IndexOf(compressed) > 0);
    }

    [Fact]
    public async Task Msk_iam_implements_the_shaded_Kafka_interface_whose_jar_is_left_alone()
    {
        const string Shaded = "org.apache.flink.kafka.shaded.",
            Handler = "org.apache.kafka.common.AuthenticateCallbackHandler";
        var connector = new TestClass(Shaded + Handler)
        {
            IsInterface = true,
            Strings = [Shaded + Handler],
        };
        Artifact("flink-sql-connector-kafka", direct: true, connector.Entry);
        Artifact(
            "aws-msk-iam-auth",
            direct: true,
            new TestClass("msk.Iam") { Implements = [Handler] }.Entry
        );
        Project.Add("Relocation", "org.apache.kafka", ("To", Shaded + "org.apache.kafka"));
        Source(
            "Main.java",
            """
            public class Main {
                public static void main(String[] args) throws Exception {
                    System.out.println(Class.forName("msk.Iam").getInterfaces()[0].getName());
                }
            }
            """
        );

        Assert.Equal(connector.ToBytes(), (await ShadeAsync())[connector.Entry.Name]);
        Assert.Empty(Project.Log.Reported);
        Assert.Equal(Shaded + Handler, await RunJavaAsync("Main"));
    }

    [Theory]
    [InlineData("true", "s.lib")]
    [InlineData("false", "lib")]
    public async Task Signatures_annotations_records_and_serialisable_lambdas_work_after_relocation(
        string strings,
        string stringPrefix
    )
    {
        Project
            .Set("JavaVersion", "17")
            .Add("Relocation", "lib", ("To", "s.lib"), ("Strings", strings));
        Source(
            "Main.java",
            """
            package lib;
            import java.io.*;
            import java.lang.annotation.*;
            import java.util.*;
            public class Main<K extends Main.Item, L extends List<? super K> & Serializable> {
                @Retention(RetentionPolicy.RUNTIME)
                @Target({ElementType.METHOD, ElementType.PARAMETER, ElementType.TYPE_USE})
                @interface Tag { String[] value() default "lib.Default";
                    Class<?> type() default Item.class; Kind kind() default Kind.ONE; }
                enum Kind { ONE }
                record Item(@Tag("lib.Component") String text) implements Serializable {
                    static String lib(Item item) { return item.text; }
                }
                interface Reader extends Serializable { String read(Item item); }
                class Inner<V> { }
                Main<K, L>.Inner<Item[]> field;
                @Tag("lib/Main")
                public void tagged(@Tag({"x", "lib.Parameter"}) int a, @Tag int b) { }
                static Reader copy(Reader reader) throws Exception {
                    var bytes = new ByteArrayOutputStream();
                    new ObjectOutputStream(bytes).writeObject(reader);
                    return (Reader) new ObjectInputStream(
                        new ByteArrayInputStream(bytes.toByteArray())).readObject();
                }
                public static void main(String[] args) throws Exception {
                    var method = Main.class.getMethod("tagged", int.class, int.class);
                    var tag = method.getAnnotation(Tag.class);
                    for (var line : List.of(
                        copy(item -> item.text() + "!").read(new Item("lambda")),
                        copy(Item::lib).read(new Item("reference")),
                        Main.class.getDeclaredField("field").getGenericType(),
                        Main.class.getTypeParameters()[0].getBounds()[0],
                        tag.type(), tag.kind().getClass(), tag.value()[0],
                        ((Tag) method.getParameterAnnotations()[0][0]).value()[1],
                        ((Tag) method.getParameterAnnotations()[1][0]).value()[0],
                        Item.class.getRecordComponents()[0].getAnnotatedType()
                            .getAnnotation(Tag.class).value()[0]))
                        System.out.println(line);
                }
            }
            """
        );

        await ShadeAsync();

        Assert.Equal(
            [
                "lambda!",
                "reference",
                "s.lib.Main<K, L>$Inner<s.lib.Main$Item[]>",
                "class s.lib.Main$Item",
                "class s.lib.Main$Item",
                "class s.lib.Main$Kind",
                $"{stringPrefix.Replace('.', '/')}/Main",
                $"{stringPrefix}.Parameter",
                $"{stringPrefix}.Default",
                $"{stringPrefix}.Component",
            ],
            (await RunJavaAsync("s.lib.Main")).Split('\n')
        );
    }

    [Fact]
    public async Task Only_a_rule_that_the_user_wrote_is_reported_for_matching_nothing()
    {
        Jar("a", new TestClass("user.A") { References = ["used.B"] }.Entry);
        Project.AddXml(
            """<Relocation Include="used" /><Relocation Include="com.gogle" />"""
                + """<Relocation Include="org.apache.kafka" Implicit="true" />"""
        );

        await ShadeAsync();

        Assert.Equal(3, Project.Log.Has(Problems.UnusedRelocation, "com.gogle").Location!.Line);
    }

    [Theory]
    [InlineData("s.hadoop", true)]
    [InlineData("s.bundled", false)]
    [InlineData("org.apache.flink.shaded.hadoop", false)]
    public async Task References_that_are_relocated_to_nothing_get_a_warning(
        string to,
        bool isFault
    )
    {
        Jar(
            "a",
            new TestClass("user.A") { References = ["org.apache.hadoop.Path"] }.Entry,
            Class("s.bundled.Path")
        );
        Project.Add("Relocation", "org.apache.hadoop", ("To", to));

        await ShadeAsync();

        Assert.Equal(
            isFault ? [Problems.DanglingRelocation.Code] : [],
            Project.Log.Reported.Select(each => each.Code)
        );
    }

    [Fact]
    public async Task Damaged_classes_are_copied_with_one_warning_for_their_jar()
    {
        var cut = new TestClass("p.A").ToBytes()[..^20];
        Jar(
            "a",
            ("p/A.class", cut),
            File("p/B.class", "p/B is no class"),
            File("q/C.class", "nor this")
        );
        Project.AddXml("""<Relocation Include="p." To="s." />""");

        Assert.Equal(cut, (await ShadeAsync())["s/A.class"]);
        Project.Log.Has(Problems.UnreadableClass, "p/A.class", "a.jar", "cut short");
    }

    [Fact]
    public async Task A_string_that_would_outgrow_the_format_is_an_error_and_leaves_no_file()
    {
        Jar("a", Class("user.A", "p." + new string('x', 65_533)));
        Project.AddXml("""<Relocation Include="p." To="longer." />""");

        await Expect.ThrowsAsync(
            Problems.ClassTooLarge,
            ShadeAsync,
            "user/A.class",
            "65,535 bytes"
        );
        Assert.Empty(Directory.GetFiles(Path.GetDirectoryName(FatJar)!));
    }

    [Fact]
    public async Task Many_batches_keep_their_order_and_give_the_same_bytes_every_time()
    {
        var classes = Enumerable
            .Range(0, 400)
            .Select(number =>
                Class($"{(number % 3 == 0 ? "q" : "p")}.C{number}", new string('x', 30_000))
            )
            .ToArray();
        Artifact("a", direct: true, classes[..300]);
        Artifact("b", direct: true, classes[300..]);
        Project.AddXml("""<Relocation Include="p." To="s." />""");

        var jar = await ShadeAsync();
        var first = System.IO.File.ReadAllBytes(FatJar);
        System.IO.File.Delete(FatJar);
        await RunStepsAsync(Project);

        Assert.Equal(classes.Select(each => each.Name.Replace("p/", "s/")), Names(jar));
        Assert.All(Names(jar), name =>
            Assert.Equal(name, ClassFile.Parse(jar[name])!.Name + ".class")
        );
        Assert.Equal(first, System.IO.File.ReadAllBytes(FatJar));
    }

    [Fact]
    public async Task Any_bytes_are_relocated_to_a_readable_class_or_refused()
    {
        Source(
            "A.java",
            """
            package p;
            @A.Tag(names = {"p.A"}, inner = @Deprecated(since = "p/A"))
            public class A<T extends A<T>> {
                @java.lang.annotation.Target({java.lang.annotation.ElementType.TYPE_USE})
                @interface Tag { String[] names(); Deprecated inner(); }
                long big = 1L << 40;
                Object f(@Tag(names = "p", inner = @Deprecated) A<T>[] a) {
                    return (Runnable & java.io.Serializable) () -> f(a); }
            }
            """
        );
        var samples = (await ShadeAsync())
            .Where(entry => ClassFile.IsClassEntry(entry.Key))
            .Select(entry => entry.Value)
            .ToList();
        Project.AddXml(
            """<Relocation Include="p" To="s.p" />"""
                + """<Relocation Include="java.io" To="s.io" Strings="false" />"""
        );
        var classes = new ClassRelocator(Relocator.Read(Project.Context().Project));

        Fuzz.Bytes(samples, quick: 5_000, thorough: 1_000_000, parse: bytes =>
        {
            ArraySegment<byte>? moved = null;
            Assert.True(
                Record.Exception(() => moved = classes.Relocate(bytes))
                    is null
                        or InvalidDataException
                        or OverflowException
            );
            Assert.True(moved is null || ClassFile.Parse([.. moved]) is not null);
        });
    }
}
