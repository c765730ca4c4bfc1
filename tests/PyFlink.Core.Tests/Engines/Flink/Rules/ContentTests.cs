using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Platforms.ManagedFlink.Rules;
using static PyFlink.Core.Tests.Engines.Flink.Rules.TestApplication;

namespace PyFlink.Core.Tests.Engines.Flink.Rules;

public sealed class ContentTests : IDisposable
{
    private readonly TestApplication _app = new();

    // In pieces, so that scanners do not take this file for a leak.
    public static TheoryData<string, string, int> Secrets =>
        new()
        {
            { ".env", "A=1", 0 },
            { "conf/.env.production", "A=1", 0 },
            { "client.p12", "", 0 },
            { "key.pem", "\n-----BEGIN RSA PRIVATE " + "KEY-----\n" + new string('a', 64), 2 },
            { "settings.py", "\n\nKEY = 'AKIA" + "Q3ZB7PLMN2WXYT4C'", 3 },
            { ".aws/credentials", "[default]\naws_secret_access_key = " + new string('b', 40), 2 },
            { "conf/credentials", "[default]\naws_secret_access_key = short", 2 },
            { "id_ed25519", "-----BEGIN OPENSSH PRIVATE " + "KEY-----\nb3Bl\n", 1 },
        };

    public void Dispose() => _app.Dispose();

    [Theory]
    [MemberData(nameof(Secrets))]
    public async Task A_secret_gets_one_warning_that_does_not_repeat_it(
        string name,
        string content,
        int line
    )
    {
        var warning = (await _app.With(name, content).BuildAsync()).Warns(Problems.SecretInZip);
        warning.At(Path.GetFileName(name), line);
        Assert.DoesNotContain("AKIA", warning.Text);
    }

    [Theory]
    [InlineData(".env.example", "A=1")]
    [InlineData("kafka.truststore.jks", "")]
    [InlineData(
        "ca.pem",
        "-----BEGIN CERTIFICATE-----\n"
            + "MIIDdzCCAl+gAwIBAgIEAgAAuTANBgkqhkiG9w0BAQUFADBaMQswCQYDVQQGEwJJ"
    )]
    [InlineData(
        "keys.py",
        "is_key = text.startswith('-----BEGIN PRIVATE KEY-----')\n"
            + "secret_access_key = os.environ['AWS_SECRET_ACCESS_KEY']"
    )]
    [InlineData("env.py", "doc = 'AKIAIOSFODNN7EXAMPLE ASIA_PACIFIC'")]
    public async Task What_only_looks_like_a_secret_is_silent(string name, string content) =>
        (
            await _app.WithWheel(new TestWheel("lib").WithFile("lib/.env", "A=1"))
                .With(name, content)
                .BuildAsync()
        ).IsSilent();

    [Fact]
    public async Task Native_files_of_the_user_fit_the_target()
    {
        (
            await _app.With("fast/lib.so", TestElf.Needing("2.17"))
                .With("fast/lib.dylib", TestElf.MachO)
                .With("LICENSE", "text")
                .BuildAsync()
        ).IsSilent();
        (
            await _app.With("fast/lib.so", TestElf.Needing("2.17", TestElf.Aarch64)).BuildAsync()
        ).Fails(Problems.ForeignNativeCode, "fast/lib");
    }

    [Theory]
    [InlineData("2.28", null, Severity.Warning)]
    [InlineData("2.28", "2.17", Severity.Error)]
    [InlineData("2.34", null, Severity.Error)]
    internal async Task A_newer_glibc_is_an_error_unless_the_service_may_well_have_it(
        string needed,
        string? stated,
        Severity severity
    )
    {
        _app.WithWheel(
                new TestWheel("fast").WithFile("fast/_core.abi3.so", TestElf.Needing(needed))
            )
            .Project.Set("GlibcVersion", stated ?? "");
        (await _app.BuildAsync()).Only(
            Problems.ForeignNativeCode,
            severity,
            "fast 1.0",
            "glibc " + needed
        );
    }

    [Fact]
    public async Task A_pure_package_may_carry_a_Windows_helper_but_a_named_jar_should_suit_Linux()
    {
        (
            await _app.WithWheel(
                    new TestWheel("pure").WithFile("pure/helper.dll", TestElf.WindowsDll)
                )
                .BuildAsync()
        ).IsSilent();
        (
            await _app.WithJar("a:native:1", ("META-INF/native/a.jnilib", TestElf.MachO))
                .BuildAsync()
        ).Warns(Problems.ForeignNativeCode, "a:native:1", "macOS");
    }

    [Fact]
    public void A_zip_over_the_limit_names_its_largest_parts()
    {
        var noise = new byte[40_000];
        new Random(1).NextBytes(noise);
        var context = _app.With("model.bin", noise)
            .WithWheel(new TestWheel("big").WithFile("big/data", noise))
            .Project.Context();
        using var layout = ApplicationLayout.Open(
            context,
            ProjectFiles.Read(context.Project, context.Log),
            Cancellation
        );
        using var checks = new ApplicationChecks(context, layout, Cancellation);
        checks.CheckSize(512L << 20);
        context.Log.IsSilent();
        checks.CheckSize(600L << 20);
        context.Log.Fails(Problems.ZipTooLarge, "600 MiB", "are model.bin (78 KiB), big 1.0 (");
    }

    [Fact]
    public async Task A_jar_that_is_mere_content_is_loaded_only_if_the_code_adds_it()
    {
        _app.With("jars/kafka.jar", TestZip.OfBytes(Listed(TestClass.Factory("a.Kafka", "kafka"))));
        (await _app.BuildAsync()).Warns(Problems.SeveralJars, "jars/kafka.jar", "JarReference");
        (
            await _app.BuildAsync(
                "env.add_jars(here + '/jars/kafka.jar')\n" + Table("'connector' = 'kafka'")
            )
        ).IsSilent();
    }
}
