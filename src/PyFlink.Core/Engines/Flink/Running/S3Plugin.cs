using PyFlink.Core.Engines.Local.Toolchain;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Resolution.Maven;

namespace PyFlink.Core.Engines.Flink.Running;

/// <summary>
/// The service reads and writes <c>s3://</c> through a plugin that PyFlink does not carry.
/// </summary>
internal static class S3Plugin
{
    private const string Name = "flink-s3-fs-hadoop";
    private const int LargestText = 1 << 20;

    private static readonly string[] TextSuffixes =
    [
        ".py",
        ".sql",
        ".json",
        ".yaml",
        ".yml",
        ".toml",
        ".properties",
        ".ini",
        ".cfg",
        ".conf",
    ];

    /// <returns>
    /// Its jar; or null if the job needs none, Flink has one, or it cannot be had.
    /// </returns>
    public static async Task<string?> FetchIfNamedAsync(
        BuildContext context,
        BuiltApplication application,
        IEnumerable<string> arguments,
        LocalPython python,
        CancellationToken cancellation
    )
    {
        string[] settings = [application.Properties.ToJson().ToJsonString(), .. arguments];
        if (
            !(settings.Any(NamesS3) || OwnFilesNameS3(application))
            || IsInstalled(python.EngineHome!)
        )
        {
            return null;
        }

        var plugin = new Artifact("org.apache.flink", Name, python.EngineRelease!);
        try
        {
            using var maven = new MavenSession(context);
            return (await maven.FetchAsync(new(plugin, Scopes.Runtime), cancellation)).Path;
        }
        catch (DiagnosticException exception)
        {
            // The job may reach S3 by boto3 or Iceberg, which need no plugin.
            context.Log.Report(
                Problems.S3PluginMissing.At(
                    null,
                    $"The job names s3://, and Flink's S3 plugin {plugin} is missing. "
                        + $"{exception.Diagnostic.Cause}",
                    "Until a run with a network has fetched it, "
                        + "Flink's own file sources and sinks cannot reach S3."
                )
            );
            return null;
        }
    }

    /// <summary>Flink's options for what AWS's own tools take from the environment.</summary>
    public static IEnumerable<string> Options(Machine machine)
    {
        if (
            (machine.Variable("AWS_ENDPOINT_URL_S3") ?? machine.Variable("AWS_ENDPOINT_URL")) is
            { } endpoint
        )
        {
            yield return $"s3.endpoint={endpoint}";
            yield return "s3.path.style.access=true";
        }

        var profiles = Path.Combine(machine.Home, ".aws", "credentials");
        if (machine.Variable("AWS_ACCESS_KEY_ID") is null && File.Exists(profiles))
        {
            yield return "s3.aws.credentials.provider=com.amazonaws.auth.profile.ProfileCredentialsProvider";
        }
    }

    private static bool NamesS3(string text) =>
        text.Contains("s3://", StringComparison.Ordinal)
        || text.Contains("s3a://", StringComparison.Ordinal);

    /// <summary>
    /// Wheels are not read: the documentation in boto3 and its like names S3 too.
    /// </summary>
    private static bool OwnFilesNameS3(BuiltApplication application)
    {
        using var zip = ZipReader.Open(application.Path);
        return zip
            .Entries.Where(entry =>
                !entry.Name.StartsWith(ApplicationLayout.DependencyFolder, StringComparison.Ordinal)
            )
            .Where(entry =>
                entry.Size <= LargestText && TextSuffixes.Contains(Path.GetExtension(entry.Name))
            )
            .Any(entry => NamesS3(System.Text.Encoding.Latin1.GetString(zip.Read(entry))));
    }

    private static bool IsInstalled(string flinkHome) =>
        ((string[])["plugins", "lib"])
            .Select(folder => Path.Combine(flinkHome, folder))
            .Where(Directory.Exists)
            .Any(folder =>
                Directory
                    .EnumerateFiles(folder, "flink-s3-fs-*.jar", SearchOption.AllDirectories)
                    .Any()
            );
}
