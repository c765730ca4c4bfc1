using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>Reads what pip accepts as one requirement: PEP 508, or the URL or path of a wheel or source archive.</summary>
internal sealed class RequirementLine(PythonRequest request, Location location)
{
    private const string BuildIt =
        "Make a wheel of it with `pip wheel --no-deps`, and name that file instead.";

    /// <summary>Turns a parser's complaint into a diagnostic.</summary>
    public static T Parsing<T>(string text, Location location, Func<string, T> parse)
    {
        try
        {
            return parse(text);
        }
        catch (FormatException exception)
        {
            // A URL may hold a password.
            var what = text.Contains("://", StringComparison.Ordinal)
                ? "The line is not valid"
                : $"'{text}' is not valid: {exception.Message}";
            throw Problems.InvalidRequirement.Exception(
                location,
                what + ".",
                "Write a requirement as pip does: name[extra]>=1.2; python_version < \"3.12\", or name @ URL."
            );
        }
    }

    /// <summary>A file that a requirement names, for <paramref name="package"/> when the requirement says which.</summary>
    public static PackageFile DirectFile(string? package, Uri url, Location location)
    {
        if (url.Scheme is not ("file" or "http" or "https"))
        {
            throw Problems.UnsupportedRequirement.Exception(
                location,
                $"A package cannot be taken from a {url.Scheme}: address.",
                BuildIt
            );
        }

        if (url.IsFile && !Disk.FileExists(url.LocalPath))
        {
            throw Disk.FolderExists(url.LocalPath)
                ? Problems.UnsupportedRequirement.Exception(
                    location,
                    $"'{url.LocalPath}' is a folder, not a wheel.",
                    BuildIt
                )
                : Problems.MissingFile.Exception(
                    location,
                    $"The file '{url.LocalPath}' does not exist.",
                    "Correct the path."
                );
        }

        var fileName = Address.FileName(url);
        var name = DistributionName.Parse(fileName);
        if (
            DistributionName.IsWheelFile(fileName)
            && (name is null || name.Name != (package ?? name.Name))
        )
        {
            throw Problems.InvalidWheel.Exception(
                location,
                $"'{fileName}' is not the name of a wheel{(package is null ? "" : $" of {package}")}.",
                "Keep the name that the wheel was built with: name-version-python-abi-platform.whl."
            );
        }

        package ??= name?.Name
            ?? throw Problems.InvalidRequirement.Exception(
                location,
                $"The address '{Address.Shown(url)}' does not say which package it is.",
                "Write name @ address."
            );
        var isPlain =
            DistributionName.IsSafe(fileName)
            && (name is not null || DistributionName.IsSourceFile(fileName));
        return new(package, isPlain ? fileName : package + ".tar.gz", url)
        {
            Name = name is { IsWheel: true } ? name : null,
            Hash = PackageFile.HashIn(url.Fragment),
            IsDirect = true,
        };
    }

    /// <returns>Null when its marker does not hold on the target.</returns>
    public UserRequirement? Read(string text)
    {
        text = text.Trim();
        var requirement = IsExistingArchive(text)
            ? new("", SpecifierSet.Any) { Url = text }
            : Parsing<Requirement>(
                text,
                location,
                IsAddress(text) ? ParseAddress : Requirement.Parse
            );
        if (!request.IsForAnyTarget && !requirement.AppliesTo(request.Environment))
        {
            return null;
        }

        if (requirement.Url is null)
        {
            return new(requirement, location);
        }

        var file = DirectFile(
            requirement.Name.Length > 0 ? requirement.Name : null,
            Locate(requirement.Url),
            location
        );
        return new(requirement with { Name = file.Package }, location) { Files = [file] };
    }

    /// <summary>
    /// A URL, or a path from the project's folder, as if pip ran there. Failing that, it is from the folder of the file that names it.
    /// </summary>
    public Uri Locate(string address)
    {
        var project = request.Context.Project;
        if (
            request.Target.MountPath is { } mount
            && address.Split(mount, 2) is ["" or "file:" or "file://", var inside]
        )
        {
            address = inside;
        }

        // uv and PDM write file:./a.whl and file:///${PROJECT_ROOT}/a.whl.
        address = address.Replace("file:///${PROJECT_ROOT}/", "").Replace("${PROJECT_ROOT}/", "");
        address =
            address.StartsWith("file:", StringComparison.Ordinal)
            && address is not [_, _, _, _, _, '/', ..]
                ? address[5..]
                : address;
        var url = Address.Parse(address, project.Folder)
            ?? throw Problems.InvalidRequirement.Exception(
                location,
                "The line holds a malformed URL.",
                "Correct it, and percent-encode any password."
            );
        return
            url.IsFile
            && !Disk.Exists(url.LocalPath)
            && Path.GetDirectoryName(location.File) is { } folder
            && Path.IsPathFullyQualified(folder)
            && Address.Parse(address, folder) is { } nearby
            && Disk.Exists(nearby.LocalPath)
            ? nearby
            : url;
    }

    /// <summary>Then a semicolon, a bracket or an @ in it is part of a folder's name.</summary>
    private bool IsExistingArchive(string text) =>
        (DistributionName.IsWheelFile(text) || DistributionName.IsSourceFile(text))
        && Address.Parse(text, request.Context.Project.Folder) is { IsFile: true } url
        && Disk.FileExists(url.LocalPath);

    public static bool IsAddress(string text)
    {
        var scanner = new Scanner(text);
        var start = scanner.TakeWhile(PackageName.IsNameCharacter);
        var head = text.Split(';')[0].Split('[')[0].TrimEnd();
        return scanner.SkipBlanks().Next is not '@'
            && !(scanner.Next is '[' && text.Contains('@'))
            && (
                start is ['.', ..]
                || head.AsSpan().ContainsAny('/', '\\')
                || DistributionName.IsWheelFile(head)
                || DistributionName.IsSourceFile(head)
            );
    }

    /// <summary>
    /// An address may be followed by <c>#egg=name</c>, extras and a marker. The name is "" when only the file can tell it.
    /// </summary>
    private static Requirement ParseAddress(string text)
    {
        var parts = text.Split(
            text.Contains("://", StringComparison.Ordinal) ? "; " : ";",
            2,
            StringSplitOptions.TrimEntries
        );
        var (address, marker) = (
            parts[0],
            parts is [_, var condition] ? Marker.Parse(condition) : null
        );
        if (
            address.Split(["#egg=", "&egg="], 2, StringSplitOptions.None)
            is [var beforeEgg, var egg]
        )
        {
            // pip once took #egg=name-1.2.
            var named = egg.Split('&')[0];
            named = DistributionName.Parse(named + ".zip") is { Version.Release.Length: > 1 } old
                ? old.Name
                : named;
            var requirement = Requirement.Parse(named);
            return requirement with
            {
                Url = address.Contains("://", StringComparison.Ordinal) ? address : beforeEgg,
                Marker = marker,
            };
        }

        var bracket = address.EndsWith(']') ? address.LastIndexOf('[') : -1;
        return new("", SpecifierSet.Any)
        {
            Url = bracket < 0 ? address : address[..bracket],
            Extras = bracket < 0 ? [] : Requirement.ParseExtras(address[(bracket + 1)..^1]),
            Marker = marker,
        };
    }
}
