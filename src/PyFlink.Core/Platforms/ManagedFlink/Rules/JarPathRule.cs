using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Engines.Flink.Applications.Tracing;
using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Platforms.ManagedFlink.Rules;

/// <summary>The service has none of the user's jars but those in the zip.</summary>
internal sealed class JarPathRule : IRule<Application>
{
    /// <summary>Where the service's image may have a jar, or the script may fetch one to.</summary>
    private static readonly string[] UnseenFolders =
    [
        "/opt/flink/lib/",
        "/opt/flink/opt/",
        "/opt/flink/plugins/",
        "/tmp/",
    ];

    public void Check(Application application)
    {
        var reported = new HashSet<string>();
        foreach (var call in application.Code.SureCalls)
        {
            var (means, list) = JarsOf(call);
            foreach (var url in list.Split(';', StringSplitOptions.TrimEntries))
            {
                if (IsLocalJar(url) && reported.Add(url))
                {
                    Judge(application, call, means, url);
                }
            }
        }
    }

    /// <summary>How a call names jars, and their URLs with semicolons between.</summary>
    private static (string Means, string List) JarsOf(TracedCall call)
    {
        if (call.Name is "add_jars" or "add_classpaths")
        {
            var urls = call.Arguments.Select(argument => argument.Value.TextOrGap);
            return ($"{call.Name}()", string.Join(';', urls));
        }

        var isSetter = call.Name is "set" or "set_string";
        if (isSetter && call.Text(0) is "pipeline.jars" or "pipeline.classpaths")
        {
            return (call.Text(0), call.Text(1));
        }

        var at = call.Sql.FindIndex(token => token.IsKeyword("JAR"));
        var url = at > 0 ? call.Sql.ElementAtOrDefault(at + 1) : null;
        return url?.Kind == TokenKind.String
            ? ($"{call.Sql[at - 1].Text.ToUpperInvariant()} JAR", url.Value)
            : ("", "");
    }

    private static bool IsLocalJar(string url) =>
        url.EndsWith(".jar", StringComparison.Ordinal)
        && (url.StartsWith("file:", StringComparison.Ordinal) || !url.Contains("://"));

    private static void Judge(Application application, TracedCall call, string means, string url)
    {
        var path = url.Replace('\\', '/');
        var known = path[(path.LastIndexOf('}') + 1)..];
        var isLiteral = known == path;
        var name = Path.GetFileName(path);
        var isPacked = application.Files.Any(file => Path.GetFileName(file.Name) == name);

        // Before a computed start, there may be a remote scheme.
        var mayBeRemote = !isLiteral && !path.StartsWith("file:", StringComparison.Ordinal);
        if (!isLiteral && (isPacked || !known.Contains('/') || (mayBeRemote && IsSql(means))))
        {
            return;
        }

        // Java passes over what is missing from a class path, and Flink loads a function's jar only
        // when the function is used.
        var isNeeded = !means.Contains("classpaths") && means != "USING JAR";
        var mayBeThere = isPacked || Array.Exists(UnseenFolders, path.Contains);
        var remedy = application.Advice.Either(
            $"""Add the jar to the project, as <JarReference Include="{name}" /> or a """
                + "MavenReference, and the build merges it into the application's jar.",
            "Merge the jar into the one that the run option jarfile names."
        );
        application.Report(
            Problems.JarPathNotInZip,
            call.Site,
            isLiteral
                ? $"{means} names '{url}', which is not a path in the zip."
                : $"{means} names '{name}', which is not in the zip.",
            $"{remedy} Then delete this path, or keep it for local runs under "
                + """`if os.environ.get("IS_LOCAL"):`.""",
            isCertain: isLiteral && isNeeded && !mayBeThere
        );
    }

    private static bool IsSql(string means) => means.EndsWith(" JAR", StringComparison.Ordinal);
}
