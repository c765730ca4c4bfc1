using System.IO.Compression;

namespace PyFlink.EndToEnd.Tests;

public sealed class WorkloadTests(PackedSdk sdk)
{
    private const string ReadArchives = """
        import java.io.*;
        import java.util.*;
        import java.util.jar.*;
        import java.util.zip.*;

        class Read {
            public static void main(String[] paths) throws IOException {
                for (String path : paths) {
                    int streamed = 0;
                    try (var zip = new ZipInputStream(new BufferedInputStream(new FileInputStream(path))); var jar = new JarFile(path)) {
                        for (; zip.getNextEntry() != null; streamed++) zip.transferTo(OutputStream.nullOutputStream());
                        System.out.println(streamed + " " + jar.size());
                    }
                }
                ServiceLoader.load(java.sql.Driver.class).forEach(driver -> System.out.println(driver.getClass().getName()));
            }
        }
        """;

    private const string UsePackages = """
        import sys, zipfile
        assert all(zipfile.ZipFile(path).testzip() is None for path in sys.argv[2:])
        sys.path.insert(0, sys.argv[1])
        import boto3, pydantic
        print(pydantic.create_model("Order", id=(int, ...))(id="7"), boto3.__file__.startswith(sys.argv[1]))
        """;

    [Fact]
    public async Task The_workload_builds_with_only_dotnet_and_its_zip_works_in_Java_and_Python()
    {
        using var first = Declare(new Workspace(sdk));
        using var second = Declare(new Workspace(sdk, "other/folder"));
        second.Variables["TZ"] = "Asia/Kathmandu";

        await first.BuildAsync();
        await second.BuildAsync();

        string[] archives =
        [
            first["bin/Debug/app.zip"],
            first["bin/Debug/pyflink-dependencies.jar"],
        ];
        Assert.True(
            File.ReadAllBytes(archives[0])
                .AsSpan()
                .SequenceEqual(File.ReadAllBytes(second["bin/Debug/app.zip"]))
        );
        Assert.Equal(
            File.ReadAllText(first["flink.lock.json"]),
            File.ReadAllText(second["flink.lock.json"])
        );

        var java = await Judges.RunAsync(
            "java",
            ["-cp", archives[1], first.Root.Write("Read.java", ReadArchives), .. archives]
        );
        foreach (var archive in archives)
        {
            using var zip = ZipFile.OpenRead(archive);
            Assert.Contains($"{zip.Entries.Count} {zip.Entries.Count}\n", java);
            Assert.Contains("No errors", await Judges.RunAsync("unzip", "-tq", archive));
        }

        Assert.Contains("org.h2.Driver\n", java);
        Assert.Contains("org.postgresql.Driver\n", java);
        ZipFile.ExtractToDirectory(archives[0], first.Root["unpacked"]);
        Assert.Equal(
            "id=7 True\n",
            await Judges.RunAsync(
                "python",
                ["-I", "-S", "-B", "-c", UsePackages, first.Root["unpacked/dep"], .. archives]
            )
        );
    }

    private static Workspace Declare(Workspace workspace)
    {
        workspace.Write("main.py", "import boto3\n");
        return workspace.WriteProject(Workload.Properties, Workload.JarItems + Workload.WheelItems);
    }
}
