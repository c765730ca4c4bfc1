using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>What protoc generates needs a protobuf at least as new.</summary>
internal sealed class ProtobufRule : IRule<Application>
{
    private const string Package = "google.protobuf.";

    public void Check(Application application)
    {
        var code = application.Code;
        var imports = code.Imports.Where(import => import.TopLevel == "google").ToList();
        if (imports is [] || code.Path.Driver.Exists(folder => folder.Has("google/protobuf")))
        {
            return;
        }

        var runtime = new Version(
            application.Engine.PythonPackages.First(package => package.Name == "protobuf").Version
        );
        var certainty = new Certainty(code);
        void Report(Site site, string lack, bool isCertain)
        {
            var protoc = runtime is { Major: 3, Minor: < 21 }
                ? $"3.{runtime.Minor}"
                : $"{runtime.Minor}";
            application.Report(
                Problems.ProtobufMismatch,
                site,
                $"The protobuf {runtime} of {application.Engine.Name} {lack}.",
                $"Keep to that version: generate _pb2.py files with protoc {protoc} or older.",
                isCertain && certainty.Stops(site)
            );
        }

        var lacking = DataTable
            .Read("protobuf-modules.tsv")
            .Where(row => !VersionTable.Covers(row["protobuf"], runtime))
            .SelectMany(row => DataTable.Words(row["modules"]))
            .ToList();
        var faulty = new HashSet<Script>();
        foreach (
            var import in imports.Where(each => !each.IsGuarded && !each.Site.Script.IsOptional)
        )
        {
            var path = $"{import.Module}.{import.Member}.";
            var missing = lacking.Find(module =>
                path.StartsWith($"{Package}{module}.", StringComparison.Ordinal)
            );
            if (missing is not null && faulty.Add(import.Site.Script))
            {
                Report(import.Site, $"has no {Package}{missing}", isCertain: true);
            }
        }

        foreach (var call in code.Calls("ValidateProtobufRuntimeVersion"))
        {
            var generated = GeneratedFor(call);
            if (generated > runtime && !lacking.Contains("runtime_version"))
            {
                // The service may have a later patch than the table.
                var isCertain = generated!.Minor > runtime.Minor;
                Report(call.Site, $"refuses code that was generated for {generated}", isCertain);
            }
        }
    }

    /// <summary>The arguments after the domain are the parts of a version.</summary>
    private static Version? GeneratedFor(PythonCall call)
    {
        var parts = call
            .Inside.SplitAt(",")
            .Skip(1)
            .Take(3)
            .Select(part => part is [var only] ? only.Text : "");
        return Version.TryParse(string.Join('.', parts), out var version) ? version : null;
    }
}
