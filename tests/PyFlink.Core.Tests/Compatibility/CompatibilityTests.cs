using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Resolution.Locking;
using PyFlink.Tool;

namespace PyFlink.Core.Tests.Compatibility;

public sealed class CompatibilityTests
{
    private const string Here = "tests/PyFlink.Core.Tests/Compatibility/";

    private static readonly List<Dictionary<string, string>> Names = DataTable.Read(Vocabulary.Table);

    [Fact]
    public void The_public_names_are_those_that_are_pinned()
    {
        var declared = Names.SelectMany(row =>
            DataTable.Words(row["metadata"]).Prepend("").Select(part => $"{row["kind"]} {row["name"]} {part}".TrimEnd()));
        var targets = Directory.GetFiles(Checkout.PathOf("Sdk"), "*.targets").SelectMany(file => XElement.Load(file).Elements("Target"))
            .Select(target => target.Attribute("Name")!.Value).Where(name => name[0] != '_').Select(name => $"target {name}");
        var commands = Program.Commands(Terminal.Current()).SelectMany(command => command.Options
            .SelectMany(option => option.Aliases.Prepend(option.Name)).Prepend("").Select(option =>
                $"command {command.Name} {option}".TrimEnd()));
        var names = declared.Concat(targets).Concat(commands)
            .Concat(Codes(typeof(Problems).GetFields(BindingFlags.Public | BindingFlags.Static)));

        Checkout.MatchesSnapshot(Here + "public-names.txt",
            string.Concat(names.Distinct().Order(StringComparer.Ordinal).Select(name => name + "\n")));
    }

    [Fact]
    public void Every_public_name_is_used_by_the_targets_and_is_in_the_manual()
    {
        var (targets, manual) = (TextOf("Sdk", "*"), TextOf("docs", "*.md"));

        Assert.DoesNotContain(Names.Select(row => row["name"]), name =>
            !targets.Contains($"({name})") || !Regex.IsMatch(manual, $@"\b{name}\b"));
    }

    [Fact]
    public void Every_property_that_Core_reads_is_handed_to_it()
    {
        var targets = TextOf("Sdk", "*");
        var read = Regex.Matches(TextOf("src/PyFlink.Core", "*.cs"), @"\b[pP]roject\[""(\w+)""\]").Select(match =>
            match.Groups[1].Value).ToList();

        Assert.Contains("FlinkVersion", read);
        Assert.DoesNotContain(read, name => !targets.Contains($" {name}=\""));
    }

    [Fact]
    public void A_version_1_lock_file_opens_whole()
    {
        using var project = new TestProject();
        var stored = File.ReadAllText(Checkout.PathOf(Here + "version-1.lock.json"));
        LockFile Section(string name) => new(project.Context().Project, name);
        var path = project.Write(LockFile.FileName, stored);

        var (jars, wheels) = (JarLock.Read(Section("maven"))!, WheelLock.Read(Section("python"))!);
        File.Delete(path);
        Section("maven").Save(jars.ToJson());
        Section("python").Save(wheels.ToJson());

        Assert.Equal(stored, File.ReadAllText(path));
    }

    [Fact]
    public void A_folder_of_Core_uses_only_those_before_it()
    {
        var table = File.ReadAllText(Checkout.PathOf("docs/architecture.md")).Split("| Folders |")[1].Split("\n\n")[0];
        var order = table.Split('\n').Skip(2).SelectMany(row => Regex.Matches(row.Split('|')[1], @"\w+")).Select(match =>
            match.Value).ToList();
        var folders = Directory.GetDirectories(Checkout.PathOf("src/PyFlink.Core")).Select(Path.GetFileName).Except(["bin", "obj"]);

        Assert.Equal(folders.Order(), order.Order());
        Assert.All(order.Index(), folder => Assert.DoesNotContain(order[(folder.Index + 1)..], later =>
            Regex.IsMatch(TextOf("src/PyFlink.Core/" + folder.Item, "*.cs"), $@"using (static )?PyFlink\.Core\.{later}\b")));
    }

    private static IEnumerable<string> Codes(FieldInfo[] fields) => fields.SelectMany(field => field.GetValue(null) switch
    {
        Problem problem => [$"code {problem.Code} {field.Name}"],
        var family => typeof(DownloadProblems).GetProperties().Where(each => each.PropertyType == typeof(Problem))
            .Select(each => $"code {((Problem)each.GetValue(family)!).Code} {field.Name}.{each.Name}"),
    });

    private static string TextOf(string folder, string pattern) =>
        string.Concat(Directory.GetFiles(Checkout.PathOf(folder), pattern, SearchOption.AllDirectories).Select(File.ReadAllText));
}
