using System.Text.RegularExpressions;

namespace PyFlink.Core.Tests;

/// <summary>Holds the code to the table of folders in docs/architecture.md.</summary>
public sealed class LayeringTests
{
    private const string Core = "src/PyFlink.Core/";

    private static readonly string[] Layers = ReadLayers();

    [Fact]
    public void The_table_names_every_folder_of_Core() =>
        Assert.Equal(Layers.Order(), FoldersOf(Core).Order());

    [Theory]
    [InlineData("Sdk")]
    [InlineData("tests/PyFlink.Core.Tests", "Compatibility", "Snapshots", "Tool")]
    public void The_targets_and_the_tests_have_the_same_folders(
        string folder,
        params string[] others
    ) => Assert.Empty(FoldersOf(folder).Except([.. Layers, .. others]));

    [Fact]
    public void A_folder_uses_only_those_before_it()
    {
        var uses =
            from layer in Layers.Index()
            from later in Layers[(layer.Index + 1)..]
            where Uses(layer.Item, later)
            select $"{layer.Item} uses {later}";

        Assert.True(Uses("Platforms", "Engines"));
        Assert.Empty(uses);
    }

    [Theory]
    [InlineData("Engines/Local", "Engines.Flink")]
    [InlineData("Engines/Local", "Engines.Spark")]
    [InlineData("Engines/Flink", "Engines.Spark")]
    [InlineData("Engines/Spark", "Engines.Flink")]
    [InlineData("Platforms/ManagedFlink", "Platforms.OciDataFlow")]
    [InlineData("Platforms/OciDataFlow", "Platforms.ManagedFlink")]
    public void An_engine_or_a_platform_knows_no_other(string folder, string other) =>
        Assert.False(Uses(folder, other));

    [Fact]
    public void Nothing_below_the_platforms_asks_which_it_serves()
    {
        var below = Layers.TakeWhile(layer => layer != "Platforms");

        Assert.All(below, layer =>
            Assert.DoesNotMatch(
                @"\.DeployTarget\b|\.Family (==|!=|is|switch)",
                Checkout.TextOf(Core + layer, "*.cs")
            )
        );
    }

    [Theory]
    [InlineData("Formats")]
    [InlineData("Resolution")]
    [InlineData("Packaging")]
    [InlineData("Analysis")]
    [InlineData("Engines/Flink/Applications")]
    [InlineData("Engines/Flink/Rules")]
    [InlineData("Engines/Spark/Rules")]
    [InlineData("Platforms")]
    [InlineData("Frontends/Studio")]
    public void A_step_looks_at_files_only_through_Disk_which_records_them(string folder)
    {
        const string Unrecorded =
            @"\b(File|Directory|Path)\.(Exists|Read\w*|Open(Read|Handle|Text)?|GetFiles|Enumerate\w*)\b"
            + @"|new (FileStream|StreamReader)\(path|FileState\.";

        Assert.Empty(
            Regex
                .Matches(Checkout.TextOf(Core + folder, "*.cs"), Unrecorded)
                .Select(match => match.Value)
        );
    }

    [Fact]
    public void No_type_of_Core_is_public() =>
        Assert.Empty(typeof(Product).Assembly.GetExportedTypes());

    /// <summary>
    /// A namespace is named in a using directive, or in front of one of its folders.
    /// </summary>
    private static bool Uses(string folder, string name)
    {
        var inner = string.Join('|', FoldersOf(Core + name.Replace('.', '/')).Append("NoFolder"));
        return Regex.IsMatch(
            Checkout.TextOf(Core + folder, "*.cs"),
            $@"\bCore\.{name}\b|[ (<]{name}\.({inner})\."
        );
    }

    private static IEnumerable<string> FoldersOf(string folder) =>
        new DirectoryInfo(Checkout.PathOf(folder))
            .GetDirectories()
            .Select(each => each.Name)
            .Except(["bin", "obj", "TestResults"]);

    private static string[] ReadLayers()
    {
        var page = File.ReadAllText(Checkout.PathOf("docs/architecture.md"));
        var table = page.Split("| Folder |")[1].Split("\n\n")[0];
        return [.. table.Split('\n').Skip(2).Select(row => row.Split('`')[1])];
    }
}
