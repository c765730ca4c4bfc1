using System.IO.Compression;

namespace PyFlink.EndToEnd.Tests;

public sealed class StudioTests(PackedSdk sdk)
{
    [Fact]
    public async Task The_sample_builds_until_its_preview_is_enabled()
    {
        using var workspace = new Workspace(sdk, "a note é #1").CopySample("StudioNote");

        await workspace.BuildAsync();
        var zip = workspace.Zip("bin/Debug/StudioNote.zip");
        Assert.Equal(["main.py", "lib/pyflink-dependencies.jar"], zip.Keys);
        Assert.Contains("add_insert_sql(\"\"\"INSERT INTO totals", zip.Text("main.py"));

        workspace.Write(
            "orders.zpln",
            File.ReadAllText(workspace["orders.zpln"])
                .Replace("\"enabled\": false", "\"enabled\": true")
        );
        Assert.Matches(
            @"orders\.zpln\(\d+\): error PYFL6030: In paragraph 4 \(Preview",
            await workspace.FailAsync(Problems.BareSelect, "build")
        );
        Assert.False(File.Exists(workspace["bin/Debug/StudioNote.zip"]));
    }

    [Fact]
    public async Task A_Scala_note_builds_publishes_and_packs_a_jar_when_there_is_Java()
    {
        using var workspace = new Workspace(sdk);
        var scala = await TestScala.AddToAsync(new(workspace.Repository));
        workspace.WriteProject(
            $"<ScalaVersion>{scala}</ScalaVersion>",
            """<StudioNote Include="a.zpln" /><RuntimeProperty Include="k" Group="g" Value="v" />"""
        );
        workspace.Write("a.zpln", TestNote.Of(TestNote.Tables, "println(6 * 7)", TestNote.Insert));
        await workspace.FailAsync(Problems.ScalaUnavailable, "build");

        workspace.Variables["JAVA_HOME"] = Path.GetFullPath(
            "../..",
            Judges.Command("java").Program
        );
        var jar = workspace["bin/Debug/app.jar"];
        Assert.Contains($"app -> {jar}", await workspace.BuildAsync());
        Assert.EndsWith(
            "42\ninsert INSERT INTO b SELECT x FROM a\nexecute\n",
            await Judges.RunAsync("java", "-jar", jar)
        );
        Assert.DoesNotContain(
            "run.options",
            File.ReadAllText(workspace["bin/Debug/application_properties.json"])
        );

        await workspace.RunAsync("publish", "--no-build", "-c", "Debug", "-o", "out");
        var published = Assert.Single(Directory.GetFiles(workspace["out"], "app-*"));
        Assert.EndsWith(".jar", published);
        Assert.Contains(
            Path.GetFileName(published),
            File.ReadAllText(workspace["out/create-application.json"])
        );
        var components = JsonFile
            .Read(workspace["out/bom.cdx.json"])["components"]
            .Elements()
            .Select(each => each.Text("purl"));
        Assert.Contains($"pkg:maven/org.scala-lang/scala-library@{scala}", components);
        Assert.DoesNotContain(null, components);

        Assert.DoesNotContain(
            "warning",
            await workspace.RunAsync("pack", "--no-build", "-c", "Debug", "-o", "out")
        );
        await using var package = await ZipFile.OpenReadAsync(
            workspace["out/app.1.0.0.nupkg"],
            CurrentTest.Cancellation
        );
        Assert.Equal(
            ["application/app.jar", "application/application_properties.json"],
            package
                .Entries.Select(entry => entry.FullName)
                .Where(name => name.StartsWith("application/", StringComparison.Ordinal))
        );

        workspace.Write("a.zpln", TestNote.Of("benv"));
        await workspace.FailAsync(Problems.BatchEnvironment, "build");
        Assert.False(File.Exists(jar));
    }
}
