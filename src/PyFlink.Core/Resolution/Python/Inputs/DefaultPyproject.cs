using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Resolution.Locking;

namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>
/// The pyproject.toml that lies beside a project without being named. People keep one for other
/// tools too, so it yields to any sign that the project gets by without it, and cannot fail a build
/// until the lock file holds packages of it.
/// </summary>
internal sealed class DefaultPyproject
{
    /// <summary>Among the lock file's requirements, it says that the default applies.</summary>
    public const string LockLine = "-r " + PyprojectFile.FileName;

    private const string SetAside = nameof(SetAside);

    private readonly Project _project;
    private readonly ProjectItem _item;
    private readonly string _path;
    private readonly LockFile _lockFile;
    private readonly WheelLock? _lock;

    private DefaultPyproject(Project project, ProjectItem item)
    {
        _project = project;
        _item = item;
        _path = project.FullPath(item.Include);

        // Choosing the versions afresh does not change where the requirements are.
        var unforced = project.With(DotnetProperties.RestoreForceEvaluate, "false");
        _lockFile = new(unforced, WheelLock.Section);
        _lock = ReadLock();
    }

    public static string TurnOn => UnreadRequirements.Item("Include", PyprojectFile.FileName);

    public static string TurnOff => UnreadRequirements.Item("Remove", PyprojectFile.FileName);

    /// <summary>The default applies, though the file may be unfit or list nothing.</summary>
    public bool Applies { get; private set; }

    /// <summary>Its requirements are in the request.</summary>
    public bool IsRead { get; private set; }

    /// <summary>Packages have been bundled from it, so a fault in it is an error.</summary>
    public bool IsReliedOn => _lock is { Packages.Count: > 0 } && ReasonAgainst() is null;

    /// <summary>
    /// Whether there is or will be a lock file, which without <see cref="LockLine"/> would pass
    /// for that of a project that gets by without the default.
    /// </summary>
    public bool NeedsLockLine =>
        Applies
        && (_lock is not null || HasAny(ItemKinds.MavenReference, ItemKinds.FlinkConnector));

    /// <summary>The step that resolves libraries sees references, and later ones results.</summary>
    private bool HasLibraries =>
        HasAny("ProjectReference", "PackageReference")
        || _project.Items(ItemKinds.PythonPackage).Exists(item => item.IsImplicit);

    public static bool IsItem(ProjectItem item) =>
        item.Kind == ItemKinds.PythonRequirements
        && item.Include == PyprojectFile.FileName
        && item.IsDefault;

    public static DefaultPyproject? Of(Project project) =>
        project.Items(ItemKinds.PythonRequirements).Find(IsItem) is { } item
            ? new(project, item)
            : null;

    /// <summary>The project for a second try, after the file's packages were not found.</summary>
    public Project SettingAside() => _project.Without(IsItem).With([_item.With(SetAside, true)]);

    /// <summary>Adds it to a request that has all else, or says what it would add.</summary>
    public async Task ReadAsync(PythonRequest request, CancellationToken cancellation)
    {
        if (IsNamed() || !MayListDependencies())
        {
            return;
        }

        var reason = ReasonAgainst();
        Applies = reason is null;
        if (_item[SetAside].Flag())
        {
            return;
        }

        var url = Address.OfPath(_path);
        var trial = request.Empty();
        try
        {
            await new RequirementsFile(trial, cancellation).ReadAsync(url, _item.Location);
        }
        catch (DiagnosticException exception) when (!IsReliedOn)
        {
            var fault = exception.Diagnostic;
            var fix = $"{fault.Fix} If the file is not for this build, add {TurnOff}.";
            var cause = $"The dependencies of pyproject.toml are not bundled. {fault.Cause}";
            request.Context.Log.Report(Problems.RequirementsNotRead.At(fault.Location, cause, fix));
            return;
        }

        Report(request, trial, reason);
        if (Applies)
        {
            await new RequirementsFile(request, cancellation).ReadAsync(url, _item.Location);
            IsRead = true;
        }
    }

    private void Report(PythonRequest request, PythonRequest trial, string? reason)
    {
        var gained = trial
            .Requirements.Where(each => !each.IsConstraint && !request.RuntimeOwns(each.Name))
            .Select(each => each.Name)
            .Except(
                request.Requirements.Where(each => !each.IsConstraint).Select(each => each.Name)
            )
            .ToList();
        if (gained.Count == 0 || (IsReliedOn && _lock!.Requirements.Contains(LockLine)))
        {
            return;
        }

        var listed = $"pyproject.toml lists {UnreadRequirements.Some(gained)}";
        request.Context.Log.Report(
            reason is null
                ? Problems.DefaultRequirementsRead.At(
                    new Location(_path),
                    $"{listed}, and is read because there is no requirements.txt.",
                    $"To build without it, add {TurnOff}."
                )
                : Problems.RequirementsNotRead.At(
                    new Location(_path),
                    $"{listed}, but is not read, because {reason}.",
                    $"To read it, add {TurnOn}. To hear no more of it, add {TurnOff}."
                )
        );
    }

    /// <summary>Why the default does not apply, as a clause, or null.</summary>
    private string? ReasonAgainst()
    {
        if (_project.IsLibrary)
        {
            return "a library hands on only the requirements that it names";
        }

        var stated = _project.Items(ItemKinds.PythonPackage, ItemKinds.PythonRequirements);
        if (stated.Exists(item => !item.IsImplicit && !IsItem(item)))
        {
            return "the project names its own Python packages";
        }

        if (!Disk.FileExists(_lockFile.Path))
        {
            return _lockFile.IsLockedMode ? "RestoreLockedMode forbids locking them" : null;
        }

        // Packages that no library accounts for came from a list that has moved to this file.
        var isInUse = _lock is not null && (_lock.Requirements.Contains(LockLine) || !HasLibraries);
        return isInUse ? null : $"{LockFile.FileName} was made without it";
    }

    private bool HasAny(params string[] kinds) => _project.Items(kinds).Count > 0;

    private bool IsNamed() =>
        _project
            .Items(ItemKinds.PythonRequirements)
            .Exists(item => !item.IsDefault && _project.FullPath(item.Include) == _path);

    /// <summary>A file that holds only the settings of tools is not even parsed.</summary>
    private bool MayListDependencies()
    {
        try
        {
            var bytes = TextFile.ReadBytes(_path);
            return bytes.Contains((byte)0) || bytes.AsSpan().IndexOf("dependencies"u8) >= 0;
        }
        catch (Exception exception)
            when (exception is DiagnosticException or IOException or UnauthorizedAccessException
                && !IsReliedOn
            )
        {
            return false;
        }
    }

    private WheelLock? ReadLock()
    {
        try
        {
            return WheelLock.Read(_lockFile);
        }
        catch (DiagnosticException) when (_project[DotnetProperties.RestoreForceEvaluate].Flag())
        {
            // It is about to be made again.
            return new("", [LockLine], []);
        }
    }
}
