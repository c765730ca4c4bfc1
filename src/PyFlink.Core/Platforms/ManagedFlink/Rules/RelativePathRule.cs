using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Platforms.ManagedFlink.Rules;

/// <summary>Neither the driver nor a worker runs in the folder of the zip's files.</summary>
internal sealed class RelativePathRule : IRule<Application>
{
    private const string ServiceFolder = "/etc/flink";

    public void Check(Application application)
    {
        var code = application.Code;
        var reported = new HashSet<string>();
        foreach (var use in code.PathUses.FindAll(use => use.Path.IsRelative))
        {
            var isProperties = use.Path.FileName == PropertyGroups.FileName;
            var misses = isProperties
                ? !KnowsServiceFolder(code)
                : IsElsewhere(application, use) && !IsGuarded(use.Call);
            if (!misses || !IsOpened(code, use) || !reported.Add(use.Path.Tail))
            {
                continue;
            }

            if (isProperties)
            {
                ReportProperties(application, use);
            }
            else
            {
                ReportData(application, use);
            }
        }
    }

    private static bool KnowsServiceFolder(ApplicationCode code) =>
        code
            .Modules.SelectMany(module => module.Script.Statements)
            .Where(statement => statement.Tokens.Count > 1)
            .SelectMany(statement => statement.Tokens)
            .Any(token => token.Value.Contains(ServiceFolder) || token.Value == "/etc");

    /// <summary>Archives are unpacked into a worker's working folder.</summary>
    private static bool IsElsewhere(Application application, PathUse use)
    {
        var ending = "/" + use.Path.Tail;
        bool IsMeant(string name) => $"/{name}".EndsWith(ending, StringComparison.Ordinal);
        if (!application.OwnFiles.Exists(file => IsMeant(file.Name)))
        {
            return false;
        }

        var hasArchives =
            application.PathsOf("pyArchives").Count > 0
            || application.Code.Calls("add_python_archive").Count > 0;
        return !(hasArchives && use.Path.Tail.Contains('/'))
            && application.Code.Calls("chdir").Count == 0;
    }

    /// <summary>By the call, or by a function of the user's that takes it as it is.</summary>
    private static bool IsOpened(ApplicationCode code, PathUse use) =>
        use.IsOpened
        || code.Modules.Any(module =>
            module.Script.Statements.Exists(header =>
                header.FunctionName() == use.Call.Name && OpensParameter(module.Script, header, use)
            )
        );

    private static bool OpensParameter(Script script, PythonStatement function, PathUse use)
    {
        var argument = use.Call.Inside.SplitAt(",")[use.Position];
        var parameter = argument.SplitAt("=") is [[var keyword, ..], _]
            ? keyword.Text
            : function
                .Parameters()
                .SkipWhile(name => name is "self" or "cls")
                .ElementAtOrDefault(use.Position);
        var first = script.BlockOf(function).Find(each => each.Mentions(parameter ?? ""));
        return script
            .Calls(_ => true)
            .Where(call => call.Statement == first && PathUse.Opens(call))
            .Where(call => !IsGuarded(call))
            .Any(call => call.Argument(0) is [var only] && only.Text == parameter);
    }

    /// <summary>Whether the code asks for the file first, or copes with its absence.</summary>
    private static bool IsGuarded(PythonCall call) =>
        call
            .Statement.Ancestors()
            .Any(header =>
                header.Mentions("exists", "isfile", "is_file")
                || (header.Keyword == "try" && CatchesMissingFile(header.Next))
            );

    private static bool CatchesMissingFile(PythonStatement? handler) =>
        handler?.Mentions("FileNotFoundError", "OSError", "IOError") == true;

    private static void ReportProperties(Application application, PathUse use) =>
        application.Report(
            Problems.RelativePropertiesPath,
            use.Call.Site,
            $"'{use.Path.Tail}' is looked for in the working folder, but the service has the "
                + $"runtime properties at {ServiceFolder}/{PropertyGroups.FileName}.",
            "Read that path, and the relative one only when IS_LOCAL is set."
        );

    private static void ReportData(Application application, PathUse use) =>
        application.Report(
            Problems.RelativeDataPath,
            use.Call.Site,
            $"'{use.Path.Tail}' is in the zip, but not in the working folder, "
                + "where a relative path is looked for.",
            "Build the path from __file__, as in "
                + $"""os.path.join(os.path.dirname(__file__), "{use.Path.Tail}"). """
                + "For a UDF, do that in a module other than the entry script."
        );
}
