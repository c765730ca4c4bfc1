using System.Text.RegularExpressions;
using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Tests.Packaging.Shading;

/// <summary>
/// Some sixty real jars, judged by maven-shade and by Java. The differences allowed here are those
/// of docs/shading.md.
/// </summary>
public sealed class WorkloadTests(ShadedWorkload workload) : IClassFixture<ShadedWorkload>
{
    private const string Libraries = """
        import java.sql.*;
        import java.util.*;
        import PREFIXcom.fasterxml.jackson.annotation.JsonProperty;
        import PREFIXcom.fasterxml.jackson.databind.ObjectMapper;
        import PREFIXcom.google.common.collect.*;
        import PREFIXcom.google.common.reflect.TypeToken;
        import PREFIXorg.apache.logging.log4j.*;
        import PREFIXorg.apache.lucene.analysis.ko.KoreanAnalyzer;
        import PREFIXorg.apache.lucene.document.*;
        import PREFIXorg.apache.lucene.index.*;
        import PREFIXorg.apache.lucene.search.*;
        import PREFIXorg.apache.lucene.store.*;
        public class Libraries {
            public static class Order { @JsonProperty("order_id") public int id; }
            public static void main(String[] args) throws Exception {
                System.out.println(ImmutableSortedMultiset.of("b", "a", "b") + " "
                    + new TypeToken<ImmutableList<String>>() { }
                        .getSupertype(ImmutableCollection.class));
                System.out.println(
                    new ObjectMapper().readValue("{\"order_id\":7}", Order.class).id);
                for (var driver : ServiceLoader.load(Driver.class))
                    System.out.println(driver.getClass().getName());
                var rows = DriverManager.getConnection("jdbc:h2:mem:").createStatement()
                    .executeQuery("select sum(x) from system_range(1, 10)");
                System.out.println(rows.next() + " " + rows.getInt(1));
                var index = new ByteBuffersDirectory();
                try (var writer =
                        new IndexWriter(index, new IndexWriterConfig(new KoreanAnalyzer()))) {
                    writer.addDocument(List.of(new TextField("text", "Hello Flink", Field.Store.NO),
                        new IntPoint("n", 1)));
                }
                System.out.println(new IndexSearcher(DirectoryReader.open(index))
                    .count(new TermQuery(new Term("text", "flink"))) + " hit");
                LogManager.getLogger().error("logged {}", 1);
            }
        }
        """;

    /// <summary>Asking a class for its methods links it, and so verifies it.</summary>
    private const string Verifier = """
        import java.net.*;
        import java.nio.file.*;
        public class Verifier {
            public static void main(String[] args) throws Exception {
                var loader = new URLClassLoader(new URL[] { Path.of(args[0]).toUri().toURL() },
                    ClassLoader.getPlatformClassLoader());
                for (var name : Files.readAllLines(Path.of(args[1]))) {
                    try {
                        var type = Class.forName(name, false, loader);
                        for (var method : type.getDeclaredMethods()) method.toGenericString();
                        type.toGenericString();
                        System.out.println(name + " loads " + type.getDeclaredAnnotations().length);
                    } catch (LinkageError | TypeNotPresentException error) {
                        System.out.println(name + " " + error.getClass());
                    }
                }
            }
        }
        """;

    [Theory]
    [InlineData("plain")]
    [InlineData("relocated")]
    public async Task The_entries_are_Mavens_with_equal_bytes_or_equal_constants(string variant)
    {
        await workload.BuildAsync();
        using ZipReader mavens = ZipReader.Open(workload.Mavens(variant)),
            ours = ZipReader.Open(workload.Ours(variant));
        var relocatedPaths = string.Join('|', ShadedWorkload.Relocated).Replace('.', '/');

        // Maven adds the project's own POM, keeps versioned module descriptors, and does not move
        // versioned paths.
        var expected = mavens
            .Entries.Where(entry =>
                !entry.IsFolder
                && !Regex.IsMatch(entry.Name, @"^META-INF/maven/example/|/module-info\.class$")
            )
            .ToDictionary(entry =>
                variant == "plain"
                    ? entry.Name
                    : Regex.Replace(
                        entry.Name,
                        $@"(?<=^META-INF/versions/\d+/)(?={relocatedPaths})",
                        "shaded/"
                    )
            );
        var actual = ours.Entries.Where(entry => !entry.IsFolder).ToList();
        Assert.Equal(
            expected.Keys.Order(StringComparer.Ordinal),
            actual.Select(entry => entry.Name).Order(StringComparer.Ordinal)
        );

        var differing = actual
            .Where(entry => !entry.HasSameContent(expected[entry.Name]))
            .ToLookup(entry => ClassFile.IsClassEntry(entry.Name));
        Assert.All(differing[false], entry =>
            Assert.Matches(
                @"^META-INF/(MANIFEST\.MF|(LICENSE|NOTICE)(\.txt)?|.*/Log4j2Plugins\.dat)$",
                entry.Name
            )
        );
        Assert.Equal(variant == "relocated", differing[true].Any());
        Assert.Empty(
            differing[true]
                .SelectMany(entry =>
                    MovedNames(mavens.Read(expected[entry.Name]))
                        .Except(MovedNames(ours.Read(entry)))
                )
        );
        Assert.Empty(
            differing[true]
                .SelectMany(entry =>
                    Literals(ours.Read(entry)).Except(Literals(mavens.Read(expected[entry.Name])))
                )
        );
        Assert.InRange(new FileInfo(ours.Path).Length, 0, new FileInfo(mavens.Path).Length * 1.02);
    }

    [Fact]
    public async Task Every_changed_class_is_verified_wherever_its_original_is()
    {
        await workload.BuildAsync();
        using ZipReader plain = ZipReader.Open(workload.Ours("plain")),
            relocated = ZipReader.Open(workload.Ours("relocated"));
        var unchanged = plain.Entries.Select(entry => (entry.Name, entry.Crc32)).ToHashSet();
        var changed = string.Join(
            '\n',
            relocated
                .Entries.Where(entry =>
                    ClassFile.IsClassEntry(entry.Name)
                    && !unchanged.Contains((entry.Name, entry.Crc32))
                )
                .Select(entry => ClassFile.NameOfEntry(VersionedName.BaseOf(entry.Name)))
        );
        var verifier = workload.Folder.Write("Verifier.java", Verifier);
        Task<string> VerifyAsync(ZipReader jar, string names) =>
            Judges.RunAsync(
                "java",
                "-Xverify:all",
                verifier,
                jar.Path,
                workload.Folder.Write("names.txt", names)
            );

        var before = await VerifyAsync(plain, Regex.Replace(changed, @"(?m)^shaded\.", ""));
        var after = await VerifyAsync(relocated, changed);

        Assert.Equal(before, Regex.Replace(after, @"(?m)^shaded\.", ""));
        Assert.InRange(Regex.Count(after, " loads "), 7_000, int.MaxValue);
    }

    [Theory]
    [InlineData("plain", "")]
    [InlineData("relocated", "shaded.")]
    public async Task Guava_Jackson_H2_Lucene_and_Log4j_run_and_both_drivers_are_found(
        string variant,
        string prefix
    )
    {
        await workload.BuildAsync();
        var program = workload.Folder.Write("Libraries.java", Libraries.Replace("PREFIX", prefix));

        var output = await Judges.RunAsync(
            "java",
            "-Xverify:all",
            "-cp",
            workload.Ours(variant),
            program
        );

        Assert.StartsWith(
            "[a, b x 2] "
                + $"{prefix}com.google.common.collect.ImmutableCollection<java.lang.String>\n7\n",
            output
        );
        Assert.Contains($"{prefix}org.h2.Driver\norg.postgresql.Driver\ntrue 55\n1 hit\n", output);
        Assert.EndsWith("ERROR Libraries - logged 1\n", output);
    }

    private static IEnumerable<string> MovedNames(byte[] classFile)
    {
        var pool = new ConstantPool(classFile);
        return Constants(pool, ConstantKind.Utf8)
            .Select(index => ModifiedUtf8.Decode(pool.Utf8(index)))
            .Where(text => text.Contains("shaded"));
    }

    /// <summary>
    /// Less those that only we move: descriptors, and the paths of service files.
    /// </summary>
    private static IEnumerable<string> Literals(byte[] classFile)
    {
        var pool = new ConstantPool(classFile);
        return Constants(pool, ConstantKind.String)
            .Select(index => pool.TextOf(index, ConstantKind.String))
            .Where(text => !Regex.IsMatch(text, @"^\(.*Lshaded/|META-INF/services/shaded\."));
    }

    private static IEnumerable<int> Constants(ConstantPool pool, ConstantKind kind) =>
        Enumerable.Range(1, pool.Count).Where(index => pool.KindOf(index) == kind);
}
