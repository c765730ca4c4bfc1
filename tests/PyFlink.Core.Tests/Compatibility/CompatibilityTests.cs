using System.Reflection;
using System.Xml.Linq;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Resolution.Locking;
using PyFlink.Tool;

namespace PyFlink.Core.Tests.Compatibility;

public sealed class CompatibilityTests
{
    private const string Here = "tests/PyFlink.Core.Tests/Compatibility/";

    [Fact]
    public void The_public_names_are_those_that_are_pinned()
    {
        var properties = Vocabulary.Properties.Select(property => $"property {property}");
        var items = ItemKinds
            .All()
            .SelectMany(kind =>
                kind.Metadata.Prepend("").Select(part => $"item {kind} {part}".TrimEnd())
            );
        var tasks = Directory
            .GetFiles(Checkout.PathOf("src/PyFlink.Sdk/Tasks"))
            .Select(file => $"task {Path.GetFileNameWithoutExtension(file)}");
        var declared = properties.Concat(items).Concat(tasks);
        var targets = Directory
            .GetFiles(Checkout.PathOf("Sdk"), "*.targets", SearchOption.AllDirectories)
            .SelectMany(file => XElement.Load(file).Elements("Target"))
            .Select(target => target.Attribute("Name")!.Value)
            .Where(name => name[0] != '_')
            .Select(name => $"target {name}");
        var commands = Program
            .Commands(Terminal.Current())
            .SelectMany(command =>
                command
                    .Options.SelectMany(option => option.Aliases.Prepend(option.Name))
                    .Prepend("")
                    .Select(option => $"command {command.Name} {option}".TrimEnd())
            );
        var names = declared
            .Concat(targets)
            .Concat(commands)
            .Concat(Codes(typeof(Problems).GetFields(BindingFlags.Public | BindingFlags.Static)));

        // Not even a rewrite of the list may lose a name. A code's field is ours to rename.
        static string Released(string line) =>
            line.StartsWith("code ", StringComparison.Ordinal)
                ? line[..line.LastIndexOf(' ')]
                : line;
        var pinned = File.ReadAllLines(Checkout.PathOf(Here + "public-names.txt"));
        Assert.Empty(pinned.Select(Released).Except(names.Select(Released)));

        Checkout.MatchesSnapshot(
            Here + "public-names.txt",
            string.Concat(
                names.Distinct().Order(StringComparer.Ordinal).Select(name => name + "\n")
            )
        );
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

    private static IEnumerable<string> Codes(FieldInfo[] fields) =>
        fields.SelectMany(field =>
            field.GetValue(null) switch
            {
                Problem problem => [$"code {problem.Code} {field.Name}"],
                var family => typeof(DownloadProblems)
                    .GetProperties()
                    .Where(each => each.PropertyType == typeof(Problem))
                    .Select(each =>
                        $"code {((Problem)each.GetValue(family)!).Code} {field.Name}.{each.Name}"
                    ),
            }
        );
}
