using PyFlink.Core.Formats.Jvm;

namespace PyFlink.Core.Tests.Formats.Jvm;

public sealed class ClassFileTests
{
    private static readonly TestClass Kafka = TestClass.Factory("org.example.Kafka", "kafka") with
    {
        JavaVersion = 17,
        Extends = "org.example.Base",
        References = ["[[Lorg.example.Element;", "[I"],
        Fields = [("factoryIdentifier", "I")],
    };

    [Fact]
    public void A_class_tells_its_version_name_and_supertypes()
    {
        var file = ClassFile.Parse(Kafka.ToBytes())!;

        Assert.Equal(
            (17, "org/example/Kafka", false),
            (file.JavaVersion, file.Name, file.IsAbstract)
        );
        Assert.Equal(
            ["org.example.Base", TestClass.TableSourceFactory, TestClass.TableSinkFactory],
            file.Supertypes.Select(name => name.Replace('/', '.'))
        );
        Assert.Equal(
            file.Supertypes.Append(file.Name).Append("org/example/Element").Order(),
            file.ReferencedClasses().Order()
        );
        Assert.Equal(
            17,
            ClassFile.JavaVersionOf(Kafka.ToBytes().AsSpan(0, ClassFile.HeaderLength))
        );
        Assert.Null(ClassFile.JavaVersionOf("not a class"u8));
    }

    [Fact]
    public void Only_a_body_that_returns_a_constant_gives_one()
    {
        var crowded = Kafka with
        {
            Strings = [.. Enumerable.Range(0, 200).Select(number => $"{number}")],
        };

        Assert.Equal(
            "kafka",
            ClassFile.Parse(Kafka.ToBytes())!.ConstantReturnedBy("factoryIdentifier")
        );
        Assert.Equal(
            "kafka",
            ClassFile.Parse(crowded.ToBytes())!.ConstantReturnedBy("factoryIdentifier")
        );
        Assert.Null(ClassFile.Parse(Kafka.ToBytes())!.ConstantReturnedBy("absent"));
        Assert.Null(
            ClassFile
                .Parse(TestClass.Factory("A", identifier: null).ToBytes())!
                .ConstantReturnedBy("factoryIdentifier")
        );
    }

    [Fact]
    public void Damage_never_throws() => Fuzz.Bytes([Kafka.ToBytes()], quick: 5_000, parse: bytes =>
        {
            var file = ClassFile.Parse(bytes);
            file?.ConstantReturnedBy("factoryIdentifier");
            file?.ReferencedClasses();
        });

    [Theory]
    [InlineData("a\0", "61C080")]
    [InlineData("é€", "C3A9E282AC")]
    [InlineData("😀", "EDA0BDEDB880")]
    public void Text_is_in_Javas_own_encoding(string text, string hex)
    {
        Assert.Equal(hex, Convert.ToHexString(ModifiedUtf8.Encode(text)));
        Assert.Equal(text, ModifiedUtf8.Decode(Convert.FromHexString(hex)));
    }

    [Theory]
    [InlineData("(I[La;J)Lb;", "(I[L{a};J)L{b};")]
    [InlineData("La<TL;+Lb<*>;>.Lin<-[Lc;>.Ler;", "L{a}<TL;+L{b}<*>;>.Lin<-[L{c};>.Ler;")]
    [InlineData(
        "<La:Lb;Lc::Ld<TLa;>;:Le;T:TLc;>(TT;)V^Lf;^TT;",
        "<La:L{b};Lc::L{d}<TLa;>;:L{e};T:TLc;>(TT;)V^L{f};^TT;"
    )]
    [InlineData("a/B", null)]
    [InlineData("La; and more", null)]
    [InlineData("<init>;", null)]
    [InlineData("La<Lb;", null)]
    public void Only_the_class_names_of_a_signature_are_renamed(
        string signature,
        string? renamed
    ) => Assert.Equal(renamed, TypeSignature.Rename(signature, name => $"{{{name}}}"));

    [Fact]
    public void Renaming_nothing_changes_no_text() =>
        Fuzz.Text(["<K:La;L::Lb<TK;>.C;>([ILc;)V^Ld;"], text =>
            Assert.Equal(
                text,
                TypeSignature.Rename(text, name => name + "\u0001")?.Replace("\u0001", "") ?? text
            )
        );

    [Fact]
    public void A_service_file_lists_each_provider_once()
    {
        Assert.Equal(
            ["a.A", "b.B"],
            ServiceFile.Providers([.. "\uFEFF# licence\r\n a.A # first\n\nb.B\ra.A"u8])
        );
        Assert.Equal("a.Spi", ServiceFile.ServiceOf("META-INF/services/a.Spi"));
        Assert.Null(ServiceFile.ServiceOf("META-INF/services/a/b"));
    }
}
