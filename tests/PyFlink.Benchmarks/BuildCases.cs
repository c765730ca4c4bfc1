using PyFlink.Core.Formats.Zip;

namespace PyFlink.Benchmarks;

/// <summary>Builds of the workload with every download cached, beside Maven and pip.</summary>
internal sealed class BuildCases(PackedSdk sdk, Race race)
{
    private static readonly string[] Relocated = ["com.google.common", "org.apache.lucene"];

    public static Runner CleanBuild(Workspace workspace, params string[] arguments) =>
        new(workspace.Dotnet(["build", "-clp:PerformanceSummary", .. arguments]), () =>
            Delete(workspace["bin"], workspace["obj"])
        );

    public static void Delete(params string[] paths)
    {
        paths
            .Where(Directory.Exists)
            .ToList()
            .ForEach(folder => Directory.Delete(folder, recursive: true));
        paths.Where(File.Exists).ToList().ForEach(File.Delete);
    }

    public async Task CleanAsync()
    {
        using var workspace = Declare(Workload.JarItems + Workload.WheelItems);
        var (ours, peer) = await race.RunAsync(CleanBuild(workspace), MavenBuild(workspace, ""));
        Race.Print("Clean build, beside pip and Maven", ours.Seconds, peer.Seconds, "s");
        Race.Print("Its peak memory", ours.PeakMebibytes, peer.PeakMebibytes, "MiB");

        double Size(string path) => new FileInfo(path).Length / 1048576.0;
        Race.Print(
            "Its zip",
            Size(workspace["bin/Debug/app.zip"]),
            Size(workspace.Root["peer/maven/target/app.zip"]),
            "MiB"
        );
        await workspace.BuildAsync("-p:SmallestZip=true");
        Race.Print(
            "Its zip with SmallestZip",
            Size(workspace["bin/Debug/app.zip"]),
            Size(workspace.Root["peer/maven/target/app.zip"]),
            "MiB"
        );
    }

    public async Task JarsAsync(bool relocated)
    {
        string[] prefixes = relocated ? Relocated : [];
        using var workspace = Declare(
            Workload.JarItems
                + string.Concat(
                    prefixes.Select(prefix =>
                        Workload.Item("Relocation", prefix, ("To", "shaded." + prefix))
                    )
                )
        );
        var rules = prefixes.Select(prefix =>
            $"<relocation><pattern>{prefix}</pattern><shadedPattern>shaded.{prefix}</shadedPattern></relocation>"
        );
        var (ours, peer) = await race.RunAsync(
            CleanBuild(workspace),
            MavenBuild(workspace, string.Concat(rules), "jars")
        );
        Race.Print(
            $"Jars only{(relocated ? ", relocated" : "")}: our tasks beside Maven",
            ours.TaskSeconds,
            peer.Seconds,
            "s"
        );
        Race.Print("Its peak memory", ours.PeakMebibytes, peer.PeakMebibytes, "MiB");
    }

    public async Task WheelsAsync()
    {
        using var workspace = Declare(Workload.WheelItems);
        const string Script = """
            python -m pip install -q --no-compile --no-index --find-links "$0" --target dep --platform manylinux2014_x86_64 --only-binary :all: "$@" &&
            zip -qr app.zip dep
            """;
        var pip = Judges.Command(
            "sh",
            ["-c", Script, RealInputs.Workload("wheelhouse"), .. Workload.Requirements]
        ) with
        {
            WorkingFolder = workspace.Root.Path,
        };
        var (ours, peer) = await race.RunAsync(
            CleanBuild(workspace) with
            {
                Prepare = () =>
                    Delete(workspace["bin"], workspace["obj"], workspace["flink.lock.json"]),
            },
            new(pip, () => Delete(workspace.Root["dep"], workspace.Root["app.zip"]))
        );
        Race.Print(
            "Wheels only, with no lock: our tasks beside pip and zip",
            ours.TaskSeconds,
            peer.Seconds,
            "s"
        );
    }

    public async Task EditAsync()
    {
        using var workspace = Declare(Workload.JarItems + Workload.WheelItems);
        using var empty = Declare("");
        var (ours, peer) = await race.RunAsync(
            new(workspace.Dotnet("build"), () =>
                File.AppendAllText(workspace["main.py"], "print(1)\n")
            ),
            new(empty.Dotnet("build"))
        );
        Race.Print(
            "A one-line edit, beside an empty project's no-op build",
            ours.Seconds,
            peer.Seconds,
            "s"
        );
    }

    public async Task ScaleAsync()
    {
        using var source = Declare(Workload.JarItems);
        await source.BuildAsync();
        using var once = WithCopiesOf(source["bin/Debug/pyflink-dependencies.jar"], 1);
        using var tenfold = WithCopiesOf(source["bin/Debug/pyflink-dependencies.jar"], 10);
        var (small, large) = await race.RunAsync(
            CleanBuild(once),
            CleanBuild(tenfold, $"-p:WarningsNotAsErrors={Problems.ZipTooLarge.Code}")
        );
        Race.Print(
            "Our tasks on the jars' entries, beside ten times as many",
            small.TaskSeconds,
            large.TaskSeconds,
            "s"
        );
        Race.Print("Their peak memory", small.PeakMebibytes, large.PeakMebibytes, "MiB");
    }

    /// <summary>The workload's own Maven build, in a copy of its folder.</summary>
    private static Runner MavenBuild(
        Workspace workspace,
        string relocations,
        params string[] arguments
    )
    {
        foreach (var file in Directory.GetFiles(RealInputs.Workload("maven")))
        {
            var text = File.ReadAllText(file)
                .Replace(
                    "<transformers>",
                    $"<relocations>{relocations}</relocations><transformers>",
                    StringComparison.Ordinal
                );
            workspace.Root.Write("peer/maven/" + Path.GetFileName(file), text);
        }

        Directory.CreateSymbolicLink(
            workspace.Root["peer/repository"],
            RealInputs.Workload("repository")
        );
        Directory.CreateSymbolicLink(
            workspace.Root["peer/wheelhouse"],
            RealInputs.Workload("wheelhouse")
        );
        return new(Judges.Command("sh", [workspace.Root["peer/maven/build"], .. arguments]), () =>
            Delete(workspace.Root["peer/maven/target"], workspace.Root["peer/maven/dep"])
        );
    }

    private Workspace Declare(string items)
    {
        var workspace = new Workspace(sdk).WriteProject(Workload.Properties, items);
        workspace.Write(
            "main.py",
            items.Contains("boto3", StringComparison.Ordinal) ? "import boto3\n" : "import json\n"
        );
        return workspace;
    }

    private Workspace WithCopiesOf(string jar, int count)
    {
        var workspace = Declare(Workload.Item("JarReference", "*.jar"));
        using var source = ZipReader.Open(jar);
        for (var copy = 0; copy < count; copy++)
        {
            using var file = File.Create(workspace[$"copy{copy}.jar"]);
            var writer = new ZipWriter(file, CancellationToken.None);
            source
                .Entries.Where(entry => !entry.IsFolder)
                .ToList()
                .ForEach(entry => writer.Copy($"copy{copy}/{entry.Name}", source, entry));
            writer.Finish();
        }

        return workspace;
    }
}
