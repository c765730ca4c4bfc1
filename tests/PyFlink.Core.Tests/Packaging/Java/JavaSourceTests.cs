using System.Text;
using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Packaging.Java;
using PyFlink.Core.Tests.Packaging.Shading;

namespace PyFlink.Core.Tests.Packaging.Java;

public sealed class JavaSourceTests : ShadingTest
{
    [Fact]
    public async Task Sources_compile_for_the_target_against_every_jar_and_come_first()
    {
        var replaced = new TestClass("app.Udf") { Strings = ["from the jar"] };
        Jar(
            "local",
            MultiRelease,
            Class("local.L"),
            replaced.Entry,
            replaced.EntryFor(11),
            File("local/L.java", "not Java")
        );
        Project.Add(
            "ProvidedJar",
            Project.Write("provided.jar", TestZip.OfBytes(Class("flink.ScalarFunction")))
        );
        Project.Add(
            "ResolvedJar",
            Project.Write("runtime.jar", TestZip.OfBytes(Class("flink.Row"))),
            ("Bundled", "false")
        );
        Source(
            "java/Udf.java",
            "package app; public class Udf extends flink.ScalarFunction { flink.Row row; "
                + "local.L l; class Inner { } }"
        );

        var jar = await ShadeAsync();

        Assert.Equal(
            ["app/Udf$Inner.class", "app/Udf.class", "local/L.class", "local/L.java"],
            Names(jar)
        );
        var udf = ClassFile.Parse(jar["app/Udf.class"])!;
        Assert.Equal((11, "flink/ScalarFunction"), (udf.JavaVersion, udf.SuperName));
        Project.Log.IsSilent();
    }

    [Fact]
    public async Task Odd_folders_and_encodings_compile_and_a_removed_source_leaves_no_class()
    {
        const string Folder = "é 100% #1; a:b 'q'";
        var folder = OperatingSystem.IsWindows() ? Folder.Replace(":", "") : Folder;
        Project.Set("FlinkIntermediatePath", folder + "/obj");
        Project.Add(
            "JarReference",
            Project.Write(folder + "/a.jar", TestZip.OfBytes(Class("lib.A")))
        );
        Project.Add("JarReference", Project.Write("é #b.jar", TestZip.OfBytes(Class("lib.B"))));
        Source(
            "one/Same.java",
            "\uFEFFpackage one;\r\nclass Same { lib.A a; lib.B b; String s() { return \"é\"; } }"
        );
        System.IO.File.WriteAllText(
            Source(folder + "/Same.java", ""),
            "package two; class Same { String s() { return \"日本\"; } }",
            Encoding.Unicode
        );

        var jar = await ShadeAsync();
        Assert.Equal("é", ClassFile.Parse(jar["one/Same.class"])!.ConstantReturnedBy("s"));
        Assert.Equal("日本", ClassFile.Parse(jar["two/Same.class"])!.ConstantReturnedBy("s"));

        Project.Items.RemoveAt(Project.Items.Count - 1);
        Assert.DoesNotContain("two/Same.class", (await ShadeAsync()).Keys);

        var classes = JavaCompilation.JarPath(Project.Context().Project);
        var compiled = System.IO.File.GetLastWriteTimeUtc(classes);
        Assert.Contains("one/Same.class", (await ShadeAsync()).Keys);
        Assert.Equal(compiled, System.IO.File.GetLastWriteTimeUtc(classes));
    }

    [Fact]
    public async Task Each_error_is_reported_at_its_file_line_and_column_every_time()
    {
        var path = Source(
            "java/Bad.java",
            "import org.apache.flink.Row;\nclass Bad {\n    int x = missing;\n}\n"
        );

        for (var build = 0; build < 2; build++)
        {
            Assert.Empty((await RunStepsAsync(Project)).Results<ShadedJar>());
            Assert.Equal(
                [new(path, 1, 24), new(path, 3, 13)],
                Project.Log.Reported.Select(error => error.Location)
            );
            Assert.Contains("Scope=\"provided\"", Project.Log.Reported[0].Fix);
            Assert.Equal(
                "javac: cannot find symbol; symbol: variable missing; location: class Bad.",
                Project.Log.Reported[1].Cause
            );
        }
    }

    [Fact]
    public async Task A_JDK_older_than_the_target_is_named_as_the_cause()
    {
        Source("A.java", "class A { }");
        Project.Set("JavaVersion", "99");

        await RunStepsAsync(Project);

        Project.Log.Has(Problems.JavaError, "Install a JDK of version 99");
    }

    [Fact]
    public async Task Without_javac_the_error_says_what_to_install()
    {
        Project.Add("JavaSource", Project.Write("A.java", "class A { }"));

        await Expect.ThrowsAsync(Problems.MissingProgram, ShadeAsync, "javac", "version 11");
    }

    [Fact]
    public async Task A_source_must_be_an_existing_Java_file()
    {
        Project.Add("JavaSource", "A.kt");
        await Expect.ThrowsAsync(Problems.MissingFile, ShadeAsync, "A.kt");

        Project.Write("A.kt", "");
        await Expect.ThrowsAsync(Problems.InvalidSetting, ShadeAsync, "not a .java file");
    }
}
