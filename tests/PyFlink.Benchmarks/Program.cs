using System.Globalization;
using PyFlink.Benchmarks;

// Arguments: the number of rounds, then the cases to run. By default, five rounds of every case.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
await using var sdk = new PackedSdk();
await sdk.InitializeAsync();
var race = new Race(args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 5);
var builds = new BuildCases(sdk, race);
var runs = new RunCases(sdk, race);
var cases = new Dictionary<string, Func<Task>>
{
    ["clean"] = builds.CleanAsync,
    ["jars"] = () => builds.JarsAsync(relocated: false),
    ["relocated"] = () => builds.JarsAsync(relocated: true),
    ["wheels"] = builds.WheelsAsync,
    ["edit"] = builds.EditAsync,
    ["scale"] = builds.ScaleAsync,
    ["download"] = new DownloadCase(sdk, race).RunAsync,
    ["run"] = () => runs.RunAsync(RealEngine.Flink1),
    ["run2"] = () => runs.RunAsync(RealEngine.Flink2),
    ["verify"] = () => runs.VerifyAsync(RealEngine.Flink1),
    ["verify2"] = () => runs.VerifyAsync(RealEngine.Flink2),
    ["watch"] = () => runs.WatchAsync(RealEngine.Flink1),
    ["watch2"] = () => runs.WatchAsync(RealEngine.Flink2),
};

Console.WriteLine("| Case | Ours | Peer | Peer / ours |\n|---|---|---|---|");
foreach (var name in args.Length > 1 ? args[1..] : [.. cases.Keys])
{
    await cases[name]();
}
