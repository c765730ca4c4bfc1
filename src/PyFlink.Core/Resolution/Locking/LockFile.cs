using System.Text.Json;
using System.Text.Json.Nodes;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Resolution.Locking;

/// <summary>One ecosystem's section of <c>flink.lock.json</c>. Saving it leaves the rest of the file as it is.</summary>
/// <param name="section">"maven" or "python".</param>
internal sealed class LockFile(Project project, string section)
{
    public const string FileName = "flink.lock.json";
    public const int FormatVersion = 1;

    private const string Regenerate = "run `dotnet restore --force-evaluate` to make it again";

    /// <summary><c>FlinkLockFile</c> moves it, for a folder with several projects or a project with several targets.</summary>
    public string Path { get; } = PathIn(project);

    /// <summary>Every pin is to be chosen afresh. As in NuGet, this beats <see cref="IsLockedMode"/>.</summary>
    public bool ForceEvaluate { get; } = project[DotnetProperties.RestoreForceEvaluate].Flag();

    public bool IsLockedMode =>
        !ForceEvaluate && project[DotnetProperties.RestoreLockedMode].Flag();

    /// <summary>An incremental step that runs again when this section changes, but not when another does.</summary>
    public static IncrementalStep Step(BuildContext context, string name, string section)
    {
        var file = new LockFile(context.Project, section);
        return new(context, name) { Force = file.ForceEvaluate, OwnState = file.SectionState };
    }

    /// <summary>The section, or null when there is none or <see cref="ForceEvaluate"/> sets it aside.</summary>
    public JsonObject? Read() =>
        ForceEvaluate
            ? null
            : ReadWhole()[section] switch
            {
                null => null,
                JsonObject content => content,
                _ => throw Damaged($"'{section}' is not an object"),
            };

    /// <summary>To be called before resolving anew.</summary>
    /// <param name="reason">What differs, as a clause.</param>
    public void RequireChangeAllowed(string reason, Location? location = null)
    {
        if (IsLockedMode)
        {
            throw Problems.LockOutOfDate.Exception(
                location ?? project.Location,
                Disk.FileExists(Path)
                    ? $"{FileName} is out of date: {reason}."
                    : $"There is no {FileName}.",
                "RestoreLockedMode forbids changing it: run `dotnet restore -p:RestoreLockedMode=false`, and commit the file."
            );
        }
    }

    /// <param name="content">Null removes the section. A project that never had a dependency gets no file.</param>
    public void Save(JsonObject? content)
    {
        var whole = ReadWhole();
        if (
            JsonNode.DeepEquals(whole[section], content)
            && !(ForceEvaluate && Disk.FileExists(Path))
        )
        {
            return;
        }

        RequireChangeAllowed($"its {section} section does not match the project");
        whole[section] = content?.DeepClone();
        var sorted = new JsonObject { ["version"] = FormatVersion };
        foreach (
            var (name, value) in whole
                .Where(pair => pair.Key != "version" && pair.Value is not null)
                .OrderBy(pair => pair.Key, StringComparer.Ordinal)
        )
        {
            sorted[name] = value!.DeepClone();
        }

        JsonFile.Write(Path, sorted);
    }

    /// <param name="reason">What is wrong, as a clause.</param>
    public DiagnosticException Damaged(string reason, int line = 0) =>
        Problems.UnreadableLock.Exception(
            new Location(Path, line),
            $"{FileName} cannot be read: {reason}.",
            $"Take a sound copy from version control, or {Regenerate}."
        );

    private static string PathIn(Project project)
    {
        // A step depends on its own section, and not on the whole file.
        var path = project.FullPath(RestoreProperties.FlinkLockFile);
        StepInputs.Exempt(path);
        return path;
    }

    private string SectionState() =>
        new Fingerprint().Add(Path, ReadWhole()[section]?.ToJsonString()).ToString();

    private JsonObject ReadWhole()
    {
        JsonObject whole;
        int version;
        try
        {
            if (!Disk.FileExists(Path))
            {
                return [];
            }

            whole = Parse();
            version =
                whole["version"] is JsonValue value
                && value.GetValueKind() == JsonValueKind.Number
                && value.TryGetValue(out int number)
                && number > 0
                    ? number
                    : throw Damaged("it has no format version");
        }
        catch (DiagnosticException) when (ForceEvaluate)
        {
            return [];
        }

        return version <= FormatVersion
            ? whole
            : throw Problems.UnreadableLock.Exception(
                new Location(Path),
                $"{FileName} has format version {version}, and {Product.Name} {Product.Version} reads up to {FormatVersion}.",
                $"Use the newer {Product.Name} that wrote it."
            );
    }

    private JsonObject Parse()
    {
        try
        {
            return JsonFile.Read(Path) as JsonObject ?? throw Damaged("it is not a JSON object");
        }
        catch (DiagnosticException exception) when (exception.Is(Problems.UnreadableFile))
        {
            var cause = exception.Diagnostic.Cause;
            throw Damaged(
                char.ToLowerInvariant(cause[0]) + cause[1..].TrimEnd('.'),
                exception.Diagnostic.Location?.Line ?? 0
            );
        }
    }
}
