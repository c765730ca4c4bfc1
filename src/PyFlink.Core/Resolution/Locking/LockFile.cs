using System.Text.Json;
using System.Text.Json.Nodes;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Resolution.Locking;

/// <summary>One ecosystem's section of the lock file. Saving it leaves the rest alone.</summary>
/// <param name="section">"maven" or "python".</param>
internal sealed class LockFile(Project project, string section)
{
    public const string FileName = "flink.lock.json";
    public const int FormatVersion = 1;

    private const string Regenerate = "run `dotnet restore --force-evaluate` to make it again";

    /// <summary><c>FlinkLockFile</c> moves it, for several projects or targets.</summary>
    public string Path { get; } = PathIn(project);

    /// <summary>Every pin is chosen afresh. As in NuGet, this beats the locked mode.</summary>
    public bool ForceEvaluate { get; } = project[DotnetProperties.RestoreForceEvaluate].Flag();

    public bool IsLockedMode =>
        !ForceEvaluate && project[DotnetProperties.RestoreLockedMode].Flag();

    /// <summary>A step that runs again when this section changes, but no other.</summary>
    public static IncrementalStep Step(BuildContext context, string name, string section)
    {
        var file = new LockFile(context.Project, section);
        return new(context, name) { Force = file.ForceEvaluate, OwnState = file.SectionState };
    }

    /// <summary>Null when there is none, or <see cref="ForceEvaluate"/> sets it aside.</summary>
    public JsonObject? Read()
    {
        var content = ForceEvaluate ? null : ReadWhole()[section];
        return content is null or JsonObject
            ? (JsonObject?)content
            : throw Damaged($"'{section}' is not an object");
    }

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
                "RestoreLockedMode forbids changing it: "
                    + "run `dotnet restore -p:RestoreLockedMode=false`, and commit the file."
            );
        }
    }

    /// <param name="content">Null removes the section, and makes no file.</param>
    public void Save(JsonObject? content)
    {
        var whole = ReadWhole();
        var mustRewrite = ForceEvaluate && Disk.FileExists(Path);
        if (!mustRewrite && JsonNode.DeepEquals(whole[section], content))
        {
            return;
        }

        RequireChangeAllowed($"its {section} section does not match the project");
        whole[section] = content?.DeepClone();
        var sorted = new JsonObject { ["version"] = FormatVersion };
        var sections = whole.Where(pair => pair.Key != "version" && pair.Value is not null);
        foreach (var (name, value) in sections.OrderBy(pair => pair.Key, StringComparer.Ordinal))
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
            version = VersionOf(whole);
        }
        catch (DiagnosticException) when (ForceEvaluate)
        {
            return [];
        }

        if (version > FormatVersion)
        {
            throw Problems.UnreadableLock.Exception(
                new Location(Path),
                $"{FileName} has format version {version}, "
                    + $"and {Product.Name} {Product.Version} reads up to {FormatVersion}.",
                $"Use the newer {Product.Name} that wrote it."
            );
        }

        return whole;
    }

    private int VersionOf(JsonObject whole)
    {
        var value = whole["version"] as JsonValue;
        var isNumber = value?.GetValueKind() == JsonValueKind.Number;
        return isNumber && value!.TryGetValue(out int number) && number > 0
            ? number
            : throw Damaged("it has no format version");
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
