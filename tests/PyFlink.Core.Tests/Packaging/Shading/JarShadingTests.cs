using System.IO.Compression;
using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Packaging.Shading;

namespace PyFlink.Core.Tests.Packaging.Shading;

public sealed class JarShadingTests : ShadingTest
{
    [Fact]
    public async Task A_project_without_jars_gets_a_jar_with_only_a_manifest()
    {
        var jar = await ShadeAsync();

        Assert.Equal([Manifest], jar.Keys);
        Assert.Equal(
            "Manifest-Version: 1.0\r\nCreated-By: PyFlink.Sdk\r\n\r\n",
            jar.Text(Manifest)
        );
    }

    [Fact]
    public async Task Local_jars_come_before_artifacts_and_unbundled_ones_stay_out()
    {
        Artifact("remote", direct: true, File("shared.txt", "remote"), File("remote.txt"));
        Jar("local", File("folder/"), File("shared.txt", "local"));
        Project.Add(
            "ResolvedJar",
            Project.Write("runtime.jar", TestZip.Of(("runtime.txt", ""))),
            ("Bundled", "false")
        );
        Project.Add("ProvidedJar", Project.Write("provided.jar", TestZip.Of(("provided.txt", ""))));

        var jar = await ShadeAsync();

        Assert.Equal([Manifest, "shared.txt", "remote.txt"], jar.Keys);
        Assert.Equal("local", jar.Text("shared.txt"));
        Assert.Empty(Project.Log.Reported);
    }

    [Fact]
    public async Task What_describes_an_input_jar_is_dropped_in_any_letter_case()
    {
        string[] dropped =
        [
            "META-INF/A.SF",
            "META-INF/A.RSA",
            "META-INF/b.dsa",
            "meta-inf/C.EC",
            "META-INF/SIG-X",
            "META-INF/INDEX.LIST",
            "meta-inf/manifest.mf",
            "module-info.class",
            "META-INF/versions/9/module-info.class",
        ];
        string[] kept = ["data/x.RSA", "META-INF/keys/x.SF", "x.EC", "a/module-info.class"];
        Jar("signed", [MultiRelease, .. dropped.Concat(kept).Select(name => File(name))]);

        var jar = await ShadeAsync();

        Assert.Equal(kept, Names(jar));
        Assert.False(JarManifest.Parse(jar[Manifest]).IsMultiRelease);
    }

    [Fact]
    public async Task Names_are_compared_exactly_and_the_first_of_a_repeated_name_wins()
    {
        string[] names =
        [
            "p/a.class",
            "p/A.class",
            "META-INF/license/x.txt",
            "données/日本語.txt",
            "META-INF/LICENSE",
        ];
        Jar("odd", [.. names.Select(name => File(name, name)), File("p/a.class", "again")]);

        var jar = await ShadeAsync();

        Assert.Equal(names.Order(), Names(jar).Order());
        Assert.All(names, name => Assert.Equal(name, jar.Text(name)));
        Assert.Empty(Project.Log.Reported);
    }

    [Fact]
    public async Task A_jar_with_a_launcher_script_data_descriptors_and_stored_entries_is_read()
    {
        var streamed = new MemoryStream();

        // On a stream that cannot seek, ZipArchive writes data descriptors.
        using (
            var zip = new ZipArchive(
                new GZipStream(streamed, CompressionLevel.Fastest, leaveOpen: true),
                ZipArchiveMode.Create
            )
        )
        {
            foreach (
                var (name, level) in new[]
                {
                    ("p.Stored", CompressionLevel.NoCompression),
                    ("q.Deflated", CompressionLevel.Optimal),
                }
            )
            {
                using var entry = zip.CreateEntry(ClassFile.EntryOf(name), level).Open();
                entry.Write(new TestClass(name).ToBytes());
            }
        }

        var file = new MemoryStream();
        file.Write("#!/bin/sh\nexec java -jar \"$0\"\n"u8);
        new GZipStream(new MemoryStream(streamed.ToArray()), CompressionMode.Decompress).CopyTo(
            file
        );
        Project
            .Add("JarReference", Project.Write("tool.jar", file.ToArray()))
            .AddXml("""<Relocation Include="p." To="s." />""");

        var jar = await ShadeAsync();

        Assert.Equal("s/Stored", ClassFile.Parse(jar["s/Stored.class"])!.Name);
        Assert.Equal(new TestClass("q.Deflated").ToBytes(), jar["q/Deflated.class"]);
    }

    [Theory]
    [InlineData(65_534, false)]
    [InlineData(65_535, true)]
    [InlineData(65_536, true)]
    public async Task Zip64_is_used_only_when_the_entries_need_it(int entries, bool isZip64)
    {
        // The manifest and its folder are two of them.
        Artifact(
            "many",
            direct: true,
            [.. Enumerable.Range(2, entries - 2).Select(number => File($"{number}"))]
        );

        await RunStepsAsync(Project);

        using var zip = ZipFile.OpenRead(FatJar);
        Assert.Equal(entries, zip.Entries.Count);
        Assert.Equal(
            isZip64,
            System.IO.File.ReadAllBytes(FatJar).AsSpan()[^98..].StartsWith("PK\x06\x06"u8)
        );
        Assert.Equal(entries, (await Judges.RunAsync("jar", "tf", FatJar)).Count('\n'));
    }

    [Fact]
    public async Task A_long_main_class_is_relocated_and_wrapped_between_characters()
    {
        var name = new string('é', 60) + ".Job";
        Jar("job", Class("p." + name));
        Project
            .Set("FlinkMainClass", "p." + name)
            .AddXml("""<Relocation Include="p." To="shaded." />""");

        var jar = await ShadeAsync();

        Assert.Equal("shaded." + name, JarManifest.Parse(jar[Manifest])["main-class"]);
        Assert.All(jar.Text(Manifest).Split("\r\n"), line =>
            Assert.InRange(System.Text.Encoding.UTF8.GetByteCount(line), 0, 72)
        );
        Assert.DoesNotContain('\uFFFD', jar.Text(Manifest));
    }

    [Fact]
    public async Task A_main_class_cannot_add_lines_to_the_manifest()
    {
        Project.Set("FlinkMainClass", "a.Job\nClass-Path: x");

        await Expect.ThrowsAsync(Problems.InvalidSetting, ShadeAsync, "FlinkMainClass");
    }

    [Fact]
    public async Task A_missing_jar_is_reported_at_its_line()
    {
        Project.Add("JarReference", "lib/absent.jar");

        var error = await Expect.ThrowsAsync(Problems.MissingFile, ShadeAsync, "absent.jar");

        Assert.Equal(new(Project.File, 1), error.Location);
    }

    [Fact]
    public async Task Damage_inside_a_local_jar_is_found_and_leaves_no_output()
    {
        var path = Jar("damaged", File("a.txt", string.Join(' ', Enumerable.Range(0, 500))));
        var bytes = System.IO.File.ReadAllBytes(path);
        bytes[200] ^= 0x55;
        System.IO.File.WriteAllBytes(path, bytes);

        await Expect.ThrowsAsync(Problems.CorruptArchive, ShadeAsync, "damaged.jar", "a.txt");
        Assert.False(Path.Exists(FatJar));
    }

    [Theory]
    [InlineData("../outside.txt")]
    [InlineData("/etc/outside.txt")]
    [InlineData("C:/outside.txt")]
    public async Task An_entry_that_would_escape_is_refused_unless_it_is_filtered(string name)
    {
        Jar("slip", File(name));
        await Expect.ThrowsAsync(Problems.UnsafeEntryName, ShadeAsync, name);

        Project.Set("ExcludeJarEntries", "**/outside.txt");
        Assert.Empty(Names(await ShadeAsync()));
    }

    [Fact]
    public async Task Nothing_is_written_until_an_input_or_a_rule_changes()
    {
        var path = Jar("a", Class("p.A"), File("x.txt", "one"));
        async Task<bool> RewritesAsync()
        {
            var before = System.IO.File.GetLastWriteTimeUtc(FatJar);
            await ShadeAsync();
            return System.IO.File.GetLastWriteTimeUtc(FatJar) != before;
        }

        Assert.True(await RewritesAsync());
        Project.Write("main.py", "print(1)");
        Project.Items.Insert(0, Project.Items[0] with { Kind = "PythonFile", Include = "main.py" });
        Assert.False(await RewritesAsync());

        Action[] changes =
        [
            () =>
                System.IO.File.WriteAllBytes(
                    path,
                    TestZip.OfBytes(Class("p.A"), File("x.txt", "two"))
                ),
            () => Project.AddXml("""<Relocation Include="p" To="q" />"""),
            () => Project.Set("ExcludeJarEntries", "*.md"),
            () => Project.AddXml("""<JarMerge Include="m" Entries="*.txt" Strategy="Lines" />"""),
            () => Project.Set("FlinkMainClass", "p.A"),
            () => Project.Set("JavaVersion", "17"),
            () => Artifact("b", direct: false, File("b.txt")),
            () => System.IO.File.WriteAllText(FatJar, "spoilt"),
            () => Project.Items.RemoveAt(1),
        ];
        foreach (var change in changes)
        {
            change();
            System.IO.File.SetLastWriteTimeUtc(FatJar, DateTime.UnixEpoch);
            Assert.True(await RewritesAsync());
            Assert.False(await RewritesAsync());
        }
    }

    [Fact]
    public async Task The_report_tells_where_each_entry_came_from_and_what_was_removed()
    {
        Jar("empty");
        Jar("a", Class("p.A"), TestClass.Service("S", "p.A"), Class("p.Test"));
        Jar("hidden", Class("p.A"));
        Artifact(
            "b",
            direct: false,
            Class("q.B"),
            TestClass.Service("S", "q.B"),
            Class("org.apache.commons.cli.Options")
        );
        Project.AddXml(
            """<Relocation Include="p." To="s." />"""
                + """<JarFilter Include="tests" Excludes="**/Test.class" />"""
        );

        var project = await RunStepsAsync(Project);
        var report = ShadeReport.Read(project, project.Results<ShadedJar>().Single());

        using var jar = ZipReader.Open(FatJar);
        Assert.Equal(
            [
                $"{Manifest}: ",
                "s/A.class: a.jar",
                "q/B.class: org.example:b:1.0",
                "META-INF/services/S: a.jar, org.example:b:1.0",
            ],
            jar.Entries.Where(entry => !entry.IsFolder)
                .Select(entry =>
                    $"{entry.Name}: "
                    + string.Join(", ", report.OriginsOf(entry).Select(input => input.Name))
                )
        );
        Assert.Equal(2, report.OriginOf(jar.Find("META-INF/services/S")!)!.Location.Line);
        Assert.Equal(
            [
                "s/Test.class a.jar the JarFilter 'tests'",
                "org/apache/commons/cli/Options.class org.example:b:1.0 "
                    + $"{FlinkEngine.CommonsCliRule}",
            ],
            report.Removed.Select(entry => $"{entry.Name} {entry.Input.Name} {entry.RemovedBy}")
        );
        Assert.Equal("s.A", report.Relocator.ClassName("p.A"));
    }

    [Fact]
    public async Task Cancelling_leaves_nothing_behind()
    {
        Artifact("a", direct: true, Class("p.A"));

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            JarShading.RunAsync(Project.Context(), new(canceled: true))
        );
        Assert.False(Path.Exists(FatJar));
    }
}
