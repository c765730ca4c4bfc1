namespace PyFlink.Core.Tests.Resolution.Maven;

public class AgreementWithMavenTests(ITestOutputHelper output)
{
    /// <summary>
    /// Rare shapes: a relocation that closes a cycle or has a managed scope, and one file named by
    /// two types.
    /// </summary>
    private static readonly int[] RareSeeds = [15, 90, 204, 246, 335, 360, 435, 453, 699];

    [Fact]
    public async Task Random_graphs_have_the_class_path_that_mvn_gives_them()
    {
        Judges.Command("mvn");
        using var folder = new TempFolder();
        var repository = new TestMavenRepository(folder.Path);
        var seeds = Enumerable.Range(0, CurrentTest.Iterations(6, 500)).Union(RareSeeds).ToList();
        var graphs = seeds.ConvertAll(seed => new RandomGraph(seed, repository));
        var answers = await InstalledMaven.ClassPathsAsync(
            repository.Folder,
            graphs.ConvertAll(graph => graph.PomBody)
        );

        var differences = new List<string>();
        foreach (var (seed, graph, answer) in seeds.Zip(graphs, answers))
        {
            using var project = new TestProject()
                .Set("JavaVersion", "17")
                .Add("MavenRepository", "central", ("Url", repository.Folder));
            graph.AddTo(project);
            var (ours, mavens) = (
                await ClassPathOrConflictAsync(project),
                answer is null
                    ? "fails"
                    : string.Join(' ', answer.Select(Path.GetFileNameWithoutExtension))
            );
            if (ours != mavens)
            {
                differences.Add($"Seed {seed}\n  Maven: {mavens}\n  ours:  {ours}");
            }
        }

        var solved = answers.OfType<List<string>>().ToList();
        output.WriteLine(
            $"{graphs.Count} graphs, {solved.Count} of them solvable, "
                + $"with {solved.Sum(jars => jars.Count)} jars."
        );
        Assert.True(differences.Count == 0, string.Join('\n', differences));
        Assert.True(
            solved.Count > graphs.Count * 2 / 3,
            "Too few graphs can be solved for the agreement to mean much."
        );
    }

    [Fact]
    public async Task The_workload_has_the_jars_that_mvn_gives_it()
    {
        var references = JsonFile
            .Read(RealInputs.Workload("workload.json"))["maven"]
            .Elements()
            .Select(each => each.Text()!)
            .ToArray();
        var repository = RealInputs.Workload("repository");
        using var project = new TestProject().Set("JavaVersion", "17").Reference(references);
        project.Root.Write(
            "home/.m2/settings.xml",
            "<settings><mirrors><mirror><id>all</id><mirrorOf>*</mirrorOf>"
                + $"<url>{repository}</url></mirror></mirrors></settings>"
        );

        var expected = await InstalledMaven.ClassPathsAsync(
            repository,
            [TestMavenRepository.Dependencies(references)]
        );

        Assert.Equal(
            Assert.Single(expected),
            (await project.RestoreJarsAsync()).Select(Jars.RepositoryPath)
        );
        project.Log.IsSilent();
    }

    private static async Task<string> ClassPathOrConflictAsync(TestProject project)
    {
        try
        {
            return await project.ClassPathAsync();
        }
        catch (DiagnosticException exception) when (exception.Is(Problems.MavenVersionConflict))
        {
            return "fails";
        }
    }
}
